//! The names under which earlier releases stored answered questions in the browser.
