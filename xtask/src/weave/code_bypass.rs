//! Keeping coloured code out of mdBook's hands.
//!
//! mdBook holds every element of the book in memory, twice, and code is nearly all the elements. It needs only
//! the words, for search, and the links, for the print page. So the rest goes round it, and is put back afterward.

use std::cell::RefCell;

use super::highlight::NAME_LINK_START;
use super::html::UNSEARCHED;
use super::markers::CODE;

const OPEN: &str = CODE[0];
const CLOSE: &str = CODE[1];

#[derive(Default)]
pub struct CodeBypass(RefCell<Vec<String>>);

impl CodeBypass {
    /// What mdBook gets in place of `html`.
    pub fn pack(&self, html: &str) -> String {
        if html.contains(UNSEARCHED[0]) {
            return html.to_owned();
        }
        let mut packed = String::new();
        let mut rest = html;
        while !rest.is_empty() {
            // The links on names are too many. `site::paper` mends them for the print page.
            let mut links = rest.match_indices("<a ").map(|(at, _)| at);
            let next = links.find(|&at| !rest[at..].starts_with(NAME_LINK_START));
            let (code, link) = rest.split_at(next.unwrap_or(rest.len()));
            let end = link.find("</a>").map_or(link.len(), |at| at + "</a>".len());
            self.wrap(code, &mut packed);
            packed += &link[..end];
            rest = &link[end..];
        }
        packed
    }

    fn wrap(&self, html: &str, packed: &mut String) {
        if !html.contains('<') {
            return packed.push_str(html);
        }
        let mut kept = self.0.borrow_mut();
        *packed += &format!("{OPEN}{}-->", kept.len());
        let mut pieces = html.split('<');
        packed.extend(pieces.next());
        for (tag, text) in pieces.filter_map(|piece| piece.split_once('>')) {
            // Search takes an opening tag for a space.
            packed.extend([if tag.starts_with('/') { "" } else { " " }, text]);
        }
        *packed += CLOSE;
        // These were escaped only to get through Markdown.
        let plain = [("&#10;", "\n"), ("&#123;", "{"), ("&#39;", "'"), ("&quot;", "\"")];
        kept.push(plain.iter().fold(html.to_owned(), |html, (old, new)| html.replace(old, new)));
    }

    /// A rendered page, with the code back in it.
    pub fn unpack(&self, page: &str) -> String {
        let kept = self.0.borrow();
        let mut whole = String::new();
        let mut done = 0;
        let close = memchr::memmem::Finder::new(CLOSE);
        for start in memchr::memmem::find_iter(page.as_bytes(), OPEN) {
            let number = page[start + OPEN.len()..]
                .split('-')
                .next()
                .and_then(|own| own.parse::<usize>().ok());
            if let Some(html) = number.and_then(|number| kept.get(number)).filter(|_| start >= done)
                && let Some(length) = close.find(&page.as_bytes()[start..])
            {
                whole.extend([&page[done..start], html]);
                done = start + length + CLOSE.len();
            }
        }
        whole + &page[done..]
    }
}
