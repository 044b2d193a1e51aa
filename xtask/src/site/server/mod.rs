//! A small web server for one reader. The site is held in memory, so no path can lead outside it.

mod http;
mod playground;
mod shared_site;

use std::net::TcpListener;
use std::sync::{Arc, Mutex, PoisonError};

use percent_encoding::percent_decode_str;
use tanglewood_core::util::diagnostic::{Result, Sink, error};

use self::http::{Reply, Request};
use self::shared_site::{SharedSite, Site};
use crate::site::mdbook::hashed_names::has_hashed_name;
use crate::weave::html::escape;

const LIVE: &str =
    concat!(include_str!("../../../assets/refresh.js"), include_str!("../../../assets/live.js"));

/// A page for the errors of a book that has never built.
const BLANK: &str = "<!DOCTYPE html><head><title>Not built yet</title></head><main></main>";

/// A folder's page needs the slash, for its own links.
const TO_FOLDER: &str =
    "<script>location.replace(location.pathname + '/' + location.hash)</script>";

/// Gives the frames of some operations.
type Tracer = dyn Fn(&str) -> Result<String> + Send;

pub struct Server {
    port: u16,
    pub site: SharedSite,
    /// One trace runs at a time.
    tracer: Mutex<Box<Tracer>>,
}

impl Server {
    pub fn start(
        port: u16,
        sink: Sink,
        tracer: impl Fn(&str) -> Result<String> + Send + 'static,
    ) -> Result<Arc<Self>> {
        let listener = TcpListener::bind(("127.0.0.1", port)).map_err(|cause| {
            error(format!("cannot listen on port {port}: {cause}"))
                .help("is `serve` running already? Stop it, or choose another port with `--port`")
        })?;
        let port = listener.local_addr().map_or(port, |address| address.port());
        let server = Arc::new(Self {
            port,
            site: SharedSite::new(sink),
            tracer: Mutex::new(Box::new(tracer)),
        });
        let shared = server.clone();
        std::thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let server = shared.clone();
                // If this fails, the browser has moved on.
                std::thread::spawn(move || {
                    http::exchange(stream, |request| server.answer(request))
                });
            }
        });
        Ok(server)
    }

    pub fn port(&self) -> u16 {
        self.port
    }

    fn answer(&self, request: &Request) -> Reply {
        // Another site must not reach the book through a name that it points here, nor post to it.
        let host = &*request.host;
        let name = host.rsplit_once(':').map_or(host, |(name, _)| name);
        let is_foreign = |origin: &String| origin.strip_prefix("http://") != Some(host);
        if !matches!(name, "127.0.0.1" | "localhost")
            || request.origin.as_ref().is_some_and(is_foreign)
        {
            return Reply::new(403, "txt", "This server answers only to 127.0.0.1 and localhost.");
        }
        let (path, query) = request.target.split_once('?').unwrap_or((&request.target, ""));
        let path = percent_decode_str(path).decode_utf8_lossy();
        match (&*request.method, path.trim_start_matches('/')) {
            ("POST", path @ ("tanglewood/trace" | "tanglewood/answer")) => {
                // The first takes bare operations.
                let words = if path == "tanglewood/trace" { "frames\n" } else { "" };
                let text = format!("{words}{}", String::from_utf8_lossy(&request.body));
                let tracer = self.tracer.lock().unwrap_or_else(PoisonError::into_inner);
                playground::answer(&text, &**tracer)
            }
            ("GET" | "HEAD", "tanglewood/version") => {
                let known = query.strip_prefix("after=").and_then(|version| version.parse().ok());
                Reply::new(200, "txt", self.site.version(known).to_string())
            }
            ("GET" | "HEAD", "tanglewood/live.js") => Reply::new(200, "js", LIVE),
            ("GET" | "HEAD", folder) if folder.is_empty() || folder.ends_with('/') => {
                let path = format!("{folder}index.html");
                self.site.ready_for(&path).file(&path)
            }
            ("GET" | "HEAD", path) => {
                let mut reply = self.site.ready_for(path).file(path);
                reply.is_lasting |= path.starts_with("tanglewood/") && query.starts_with("v=");
                reply
            }
            _ => Reply::new(405, "txt", "This server only serves pages."),
        }
    }
}

impl Site {
    fn file(&self, path: &str) -> Reply {
        let extension = path.rsplit('.').next().unwrap_or_default();
        match self.files.get(path) {
            Some(page) if extension == "html" => self.page(&String::from_utf8_lossy(page)),
            Some(bytes) => {
                let mut reply = Reply::new(200, extension, &**bytes);
                reply.is_lasting = has_hashed_name(path);
                reply
            }
            _ if self.files.contains_key(&format!("{path}/index.html")) => {
                Reply::new(200, "html", TO_FOLDER)
            }
            _ if extension == "html" && self.files.is_empty() => self.page(BLANK),
            _ => Reply::new(404, "txt", "The book has no such page."),
        }
    }

    fn page(&self, html: &str) -> Reply {
        let scripts = format!(
            "<meta name=\"tanglewood-assets\" content=\"{}\">\
             <script defer src=\"/tanglewood/live.js\" data-version=\"{}\"></script></head>",
            self.assets_version, self.version
        );
        let mut html = html.replacen("</head>", &scripts, 1);
        if let Some(error) = &self.fault {
            let end = html.rfind("</body>").unwrap_or(html.len());
            html.insert_str(end, &error_panel(error));
        }
        Reply::new(200, "html", html)
    }
}

/// The book's errors, fixed to the bottom of the window. There they are in view wherever the
/// author has scrolled to, and they move no text when they come or go.
fn error_panel(error: &str) -> String {
    // Inline, since the page of a book that has never built has no style sheet.
    const STYLE: &str = "position:fixed;z-index:1000;inset:auto 8px 8px;box-sizing:border-box;\
        max-height:45vh;margin:0;overflow:auto;background:var(--bg,#fff);box-shadow:0 0 12px #0008";
    format!(
        "<pre id=\"tanglewood-error\" class=\"build-fault\" role=\"alert\" tabindex=\"0\" style=\"{STYLE}\">\
         <b>The book has an error, so this page may be out of date.</b>\n\n{}</pre>",
        escape(error.trim_end())
    )
}
