//! The local server and its playground.

use std::io::{Read, Write};
use std::net::TcpStream;

use crate::support::*;

struct Served {
    port: u16,
    running: Running,
}

impl Served {
    fn new(project: &Project) -> Self {
        let running = project.start("serve --port 0");
        let printed = running.until("serving");
        let port =
            printed.split("127.0.0.1:").nth(1).unwrap().split('/').next().unwrap().parse().unwrap();
        Self { port, running }
    }

    fn send(&self, request: &str, headers: &str, body: &str) -> String {
        let mut stream = TcpStream::connect(("127.0.0.1", self.port)).unwrap();
        let head = format!("{request} HTTP/1.0\r\n{headers}\r\nContent-Length: {}", body.len());
        // In one write, since the server hangs up as soon as it sees that a request is malformed.
        stream.write_all(format!("{head}\r\n\r\n{body}").as_bytes()).unwrap();
        let mut reply = String::new();
        stream.read_to_string(&mut reply).unwrap();
        reply
    }

    fn get(&self, path: &str) -> String {
        self.send(&format!("GET {path}"), "Host: localhost", "")
    }

    fn play(&self, operations: &str) -> String {
        self.send("POST /tanglewood/trace", "Host: localhost", operations)
    }
}

#[test]
fn a_broken_chapter_shows_in_the_page_and_the_server_lives_on() {
    let project = Project::new(out("<<Gone <b>>>", &[]));
    let served = Served::new(&project);
    assert_contains(
        &served.get("/"),
        &["200 OK", "book/src/a.md:3:1", "&lt;&lt;Gone &lt;b&gt;&gt;&gt;", "live.js"],
    );
    let version = || served.get("/tanglewood/version").lines().last().unwrap().to_owned();
    let before = version();
    project.edit(A, "<<Gone <b>>>", "mended");
    served.running.until("rebuilt");
    assert!(
        served.get("/a.html").contains("mended") && !served.get("/a.html").contains("build-fault")
    );
    assert_ne!(version(), before);
    project.edit(A, "mended", "<<Again>>");
    served.running.until("rebuilt");
    assert_contains(&served.get("/a.html?x=1"), &["build-fault", "mended"]);
}

#[test]
fn the_open_page_comes_first_and_nothing_stale_is_served() {
    let project = Project::new("# A\n\n".to_owned() + &out("old", &[]));
    project.add_chapter("sub/README.md", "# B\n");
    let served = Served::new(&project);
    let version = |after: &str| {
        served.get(&format!("/tanglewood/version?after={after}")).lines().last().unwrap().to_owned()
    };
    let save = |old, new| {
        let before = (served.get("/a.html"), version("")).1;
        project.edit(A, old, new);
        eventually(|| version(&before) != before);
        (version(""), served.get("/a.html"))
    };
    let (first, preview) = save("old", "marmalade");
    for path in ["/a.html", "/print.html", "/searchindex.js", "/tanglewood/code.js"] {
        assert_contains(&served.get(path), &["marmalade"]);
    }
    served.running.until("rebuilt");
    assert!(version("") == first && served.get("/a.html") == preview, "the preview was not exact");

    // Only the whole build can know these.
    project.edit("book/src/SUMMARY.md", "First", "Renamed");
    served.running.until("rebuilt");
    assert_contains(&served.get("/a.html"), &["<title>Renamed"]);
    save("# A", "# A [lost](gone.md)");
    served.running.until("rebuilt");
    assert_contains(&served.get("/a.html"), &["build-fault", "gone.md"]);
    assert_contains(&served.get("/sub"), &["200 OK", "location.replace"]);
}

#[test]
fn it_serves_only_the_book_and_only_under_its_own_name() {
    let project = Project::new("# A\n");
    let served = Served::new(&project);
    for path in ["/../book.toml", "/%2e%2e/%2e%2e/book/book.toml", "/a.md", "//book/book.toml"] {
        assert_contains(&served.get(path), &["404"]);
    }
    for headers in [
        "Host: other.test",
        "Host: localhost.other.test:80",
        "X: none",
        "Host: localhost\r\nOrigin: http://other.test",
    ] {
        assert_contains(&served.send("GET /", headers, ""), &["403"]);
    }
    assert_contains(
        &project.fails(&format!("serve --port {}", served.port)),
        &["cannot listen", "--port"],
    );
}

#[test]
fn idle_connections_hold_up_no_other() {
    let project = Project::new("# A\n");
    let served = Served::new(&project);
    let _idle = [(); 8].map(|()| TcpStream::connect(("127.0.0.1", served.port)).unwrap());
    assert_contains(&served.get("/tanglewood/chunks.css"), &["200 OK", "text/css"]);
    assert_contains(&served.send("not a request", "", ""), &["400"]);
}

#[test]
#[ignore = "slow"]
fn the_playground_and_trace_run_the_code_as_it_is_now() {
    let main = "fn main() {\n    let text = std::env::args().last().unwrap();\n    assert!(text != \"boom\");\n    while text == \"loud\" { println!(\"{text:9999}\"); }\n    println!(\"Got {text}\\n1b\");\n}";
    let project = Project::with_crate(chunks(&[("file: examples/trace.rs=", main)]));
    assert_contains(&project.ok("trace -3"), &["Got -3"]);
    let served = Served::new(&project);
    assert_contains(
        &served.play("<i>$(x)"),
        &["200 OK", "\"frame\"><svg", "black 1", "Got &lt;i&gt;$(x)"],
    );
    assert_contains(&served.play("boom"), &["422", "book/src/a.md:5:5"]);
    assert_contains(&served.play("loud"), &["422", "limit"]);
    assert_contains(&served.play(&"+1 ".repeat(41)), &["413", "limit"]);
    project.edit(A, "1b", "2r");
    assert_contains(&served.play("+1"), &["red 2"]);
    project.edit(A, "text !=", "typo !=");
    assert_contains(&served.play("+1"), &["422", "book/src/a.md:5:13"]);
}

#[test]
fn each_file_is_sent_as_what_it_is() {
    let project = Project::new("# A\n");
    let kinds = [("m.mjs", "javascript"), ("w.wasm", "application/wasm"), ("P.SVG", "image/svg")];
    kinds.iter().for_each(|(file, _)| _ = project.write(&format!("book/src/{file}"), "x"));
    let served = Served::new(&project);
    kinds
        .iter()
        .for_each(|(file, kind)| assert_contains(&served.get(&format!("/{file}")), &[kind]));
}
