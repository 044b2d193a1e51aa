//! Exercise folders and progress records from earlier releases.
