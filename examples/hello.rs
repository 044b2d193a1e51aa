// This file is generated from book/src/preface.md.
// Edit the book and tangle it, or edit here and stitch.

//! The first program in the book.

fn main() {
    println!("Welcome to the wood.");
    println!("Mind the roots: they are at the top.");
}
