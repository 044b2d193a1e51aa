//! Asking for memory before it is needed, since running out would abort the tool.

/// Whether the system would give this many bytes more.
pub fn is_available(bytes: usize) -> bool {
    let mut trial = Vec::<u8>::new();
    let is_given = trial.try_reserve_exact(bytes).is_ok();
    // Unused, the request would be optimised away.
    std::hint::black_box(trial);
    is_given
}

/// The line ends and punctuation marks in Markdown. Each can begin an element, and elements are what cost.
pub fn count_markup(text: &str) -> usize {
    text.bytes().filter(|byte| byte.is_ascii_punctuation() || *byte == b'\n').count()
}
