// This file is generated from book/src/avl.md.
// Edit the book and tangle it, or edit here and stitch.

use crate::lab::{avl::*, *};

fn sequence() -> String {
    let mut tree = thinnest(7);
    let mut order = keys(&as_keys(&tree));
    order.sort_by_cached_key(|key| {
        tree.locate(key);
        tree.path.len()
    });
    order.iter().map(|key| format!("+{key} ")).collect::<String>()
        + &format!("-{}", tree.len)
}

#[test]
fn the_last_removal_mends_three_nodes() {
    let (mut tree, all) = (Avl::new(), operations(&sequence()));
    let (&last, earlier) = all.split_last().expect("give some operations");
    for &operation in earlier {
        tree.run_avl(operation);
        assert!(tree.len <= 33, "yours has more than 33 keys");
    }
    let before = draw_plain(&as_keys(&tree));
    let steps = film(|| tree.run_avl(last));
    let mended = steps.iter().filter(|step| step.0.contains("outward")).count();
    assert!(mended >= 3, "{last} mends {mended} nodes, expected 3, in\n{before}");
}
