//! Four ordered maps behind one interface.
//!
//! The two red-black crates are called through their plain `insert`, which does not look for an
//! equal key. The keys here are distinct, so that is fair to them or better.

use std::collections::BTreeMap;

use intrusive_collections::{KeyAdapter, RBTree, RBTreeLink, intrusive_adapter};
use tanglewood::RbMap;

pub trait Map<K> {
    const NAME: &str;
    fn new() -> Self;
    fn insert(&mut self, key: K, value: u64);
    fn get(&self, key: &K) -> Option<u64>;
    fn remove(&mut self, key: &K) -> Option<u64>;
    fn sum(&self) -> u64;
}

macro_rules! like_std {
    ($name:literal, $map:ty) => {
        impl<K: Ord> Map<K> for $map {
            const NAME: &str = $name;

            fn new() -> Self {
                <$map>::new()
            }

            fn insert(&mut self, key: K, value: u64) {
                <$map>::insert(self, key, value);
            }

            fn get(&self, key: &K) -> Option<u64> {
                <$map>::get(self, key).copied()
            }

            fn remove(&mut self, key: &K) -> Option<u64> {
                <$map>::remove(self, key)
            }

            fn sum(&self) -> u64 {
                self.iter().map(|(_, value)| value).sum()
            }
        }
    };
}

like_std!("RbMap", RbMap<K, u64>);
like_std!("BTreeMap", BTreeMap<K, u64>);
like_std!("rbtree", rbtree::RBTree<K, u64>);

pub struct Node<K> {
    link: RBTreeLink,
    key: K,
    value: u64,
}

/// An intrusive tree needs an adapter for each kind of key, which hands the key out without cloning.
macro_rules! intrusive {
    ($adapter:ident, $key:ty, $view:ty, |$own:ident| $as_view:expr) => {
        intrusive_adapter!(pub $adapter = Box<Node<$key>>: Node<$key> { link => RBTreeLink });

        impl<'a> KeyAdapter<'a> for $adapter {
            type Key = $view;

            fn get_key(&self, Node { key: $own, .. }: &'a Node<$key>) -> $view {
                $as_view
            }
        }

        impl Map<$key> for RBTree<$adapter> {
            const NAME: &str = "intrusive";

            fn new() -> Self {
                RBTree::new($adapter::new())
            }

            fn insert(&mut self, key: $key, value: u64) {
                RBTree::insert(self, Box::new(Node { link: RBTreeLink::new(), key, value }));
            }

            fn get(&self, $own: &$key) -> Option<u64> {
                self.find(&$as_view).get().map(|node| node.value)
            }

            fn remove(&mut self, $own: &$key) -> Option<u64> {
                self.find_mut(&$as_view).remove().map(|node| node.value)
            }

            fn sum(&self) -> u64 {
                self.iter().map(|node| node.value).sum()
            }
        }
    };
}

intrusive!(ByNumber, u64, u64, |key| *key);
intrusive!(ByText, String, &'a str, |key| key.as_str());
