//! The list of files that earlier releases left in a rendered site.
