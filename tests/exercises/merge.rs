// This file is generated from book/src/entries-and-sets.md.
// Edit the book and tangle it, or edit here and stitch.

use tanglewood::RbSet;

#[test]
fn unites_every_pair_of_small_sets() {
    let set =
        |bits: u32| (0..4).filter(|key| bits >> key & 1 == 1).collect::<RbSet<_>>();
    for (ours, theirs) in (0..256).map(|both| (both / 16, both % 16)) {
        let (a, b) = (set(ours), set(theirs));
        let union: Vec<_> = a.union(&b).take(9).copied().collect();
        assert_eq!(union, Vec::from_iter(set(ours | theirs)), "{a:?} | {b:?}");
        let odd: Vec<_> = a.symmetric_difference(&b).take(9).copied().collect();
        assert_eq!(odd, Vec::from_iter(set(ours ^ theirs)), "{a:?} ^ {b:?}");
    }
}
