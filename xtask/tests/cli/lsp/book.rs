//! The features for chunks, which need no rust-analyzer.

use serde_json::{Value, json};

use super::*;

const ABSENT: Option<&str> = Some("no-such-analyzer");

const FIRST: &str = "# One

🌲 é `<<Greet>>` is next.

```rust
<<file: src/lib.rs>>=
pub fn greet() -> u8 {
    <<Greet;  one => two>>
}
```

## Deeper

> ```rust
> <<  Greet >>=
> let one = 1; one
> ```

```listing <<Greet>>
```
";

const SECOND: &str = "# Two

```rust
<<Greet>>:=
let _later = 2;
<<Greet>>
```

### Exercise `greeting` (easy): Greet

Fill in `<<Greet>>`.

#### Starter

```rust
<<Greet>>=
todo!()
```

#### Hint

Any number.

#### Answer

As above.
";

fn book() -> Project {
    let project = Project::with_crate(FIRST.replace('\n', "\r\n"));
    project.add_chapter("b.md", SECOND).ok("tangle");
    project
}

fn messages(list: &[Value]) -> String {
    list.iter().map(|item| item["message"].to_string()).collect()
}

#[test]
fn faults_come_and_go_as_one_types_and_nothing_is_written() {
    let project = book();
    let before = project.state();
    let mut client = open(&project, ABSENT);
    let text = FIRST.replace("`<<Greet>>`", "`<<Gret>>`").replace("<<Greet;", "<<Greed;");
    client.type_in(A, &text);
    let list = client.diagnostics(A, |list| list.len() == 3);
    let places = Vec::from_iter(list.iter().map(|item| marked(&text, &item["range"])));
    assert_eq!(
        places,
        ["[<<Greed;  one => two>>]", "🌲 é `<<[Gret]>>` is next.", "> [<<  Greet >>=]"]
    );
    assert_contains(&messages(&list), &["did you mean `<<Greet>>`", "no file uses"]);
    client.type_in(A, FIRST);
    client.diagnostics(A, <[_]>::is_empty);
    drop(client);
    assert!(before == project.state());
}

#[test]
fn an_open_fence_or_a_missing_chapter_does_not_silence_the_rest() {
    let project = Project::new(out("<<One>>\n<<Two>>", &[("One=", "1"), ("Two=", "2")]));
    let mut client = open(&project, ABSENT);
    client.type_in("book/src/SUMMARY.md", "- [First](a.md)\n- [Gone](gone.md)\n");
    client.type_in(A, &project.read(A).replace("1\n```", "1"));
    let list = client.diagnostics(A, |list| !list.is_empty());
    assert_eq!(list.len(), 1, "{list:?}");
    assert_contains(&messages(&list), &["never closed"]);
    assert_contains(&client.ask("hover", A, "<<T|wo>>").to_string(), &["```rust\\n2\\n"]);
    client.diagnostics("book/src/SUMMARY.md", |list| messages(list).contains("does not exist"));
}

#[test]
fn every_cut_of_a_chapter_can_be_asked_about() {
    let project = book();
    let mut client = open(&project, ABSENT);
    for (end, _) in FIRST.char_indices() {
        client.type_in(A, &format!("{}§", &FIRST[..end]));
        let place = client.place(A, "|§");
        for method in ["hover", "completion", "definition", "documentSymbol"] {
            client.request(&format!("textDocument/{method}"), place.clone()).unwrap();
        }
    }
}

#[test]
fn a_name_leads_to_the_version_in_force() {
    let project = book();
    let mut client = open(&project, ABSENT);
    client.type_in(B, SECOND);
    for (path, around, wanted) in [
        (A, "é `<<G|reet", "a.md: > [<<  Greet >>=]"),
        (B, "2;\n<<G|reet", "a.md: > [<<  Greet >>=]"),
        (B, "in `<<G|reet", "b.md: [<<Greet>>:=]"),
    ] {
        assert_eq!(located(&project, &client.ask("definition", path, around)), wanted);
    }
    let hover = client.ask("hover", A, "<<|Greet;").to_string();
    assert_contains(&hover, &["let one = 1; one", "Revised at `book/src/b.md:4`"]);
    assert_eq!(client.ask("references", A, "<<|Greet;").as_array().unwrap().len(), 8);
}

#[test]
fn a_rename_covers_every_use_as_it_is_on_disk_now() {
    let project = book();
    let mut client = open(&project, ABSENT);
    client.ask("prepareRename", A, "<<|Greet;");
    project.edit(B, "# Two", "# Two\n\nAdded by another program.");
    let mut rename = |new: &str| {
        let mut params = client.place(A, "<<|Greet;");
        params["newName"] = new.into();
        client.request("textDocument/rename", params)
    };
    for bad in ["", "file: src/lib.rs", "A; b => c", "<<A>>"] {
        assert!(rename(bad).is_err(), "{bad}");
    }
    let changes = rename("Say hello").unwrap()["changes"].clone();
    for path in [A, B] {
        let (text, edits) =
            (project.read(path), changes[client.uri(path).as_str().unwrap()].as_array());
        let wanted = text.replace("<<Greet", "<<Say hello").replace("Greet >>", "Say hello >>");
        assert_eq!(edited(&text, edits.unwrap()), wanted);
    }
}

#[test]
fn a_name_is_completed_and_closed_only_once() {
    let project = book();
    let mut client = open(&project, ABSENT);
    for (typed, wanted) in [
        ("  <<Gr|", "  <<Greet>>"),
        ("<<G|xx; a => b>>", "<<Greet; a => b>>"),
        ("🌲 `<<|` or `<<Greet>>`", "🌲 `<<Greet>>` or `<<Greet>>`"),
        ("<<Gr|>", "<<Greet>>"),
    ] {
        let text = format!("{FIRST}\n{}\n§", typed.replace('|', ""));
        client.type_in(A, &text);
        let items = client.ask("completion", A, &format!("{typed}\n§"));
        assert_eq!(completed(&text, &items, "Greet").unwrap(), wanted);
    }
}

#[test]
fn a_chapter_has_an_outline_and_the_book_can_be_searched() {
    let project = book();
    let mut client = open(&project, ABSENT);
    let top = &client.ask("documentSymbol", A, "|# One")[0];
    let (file, deeper) = (&top["children"][0], &top["children"][1]);
    let names =
        [top, file, deeper, &deeper["children"][0]].map(|item| item["name"].as_str().unwrap());
    assert_eq!(names, ["One", "file: src/lib.rs", "Deeper", "Greet"]);
    let found = client.request("workspace/symbol", json!({ "query": "GRT" })).unwrap();
    let found = found.as_array().unwrap().iter().map(|item| located(&project, &item["location"]));
    assert_eq!(Vec::from_iter(found), ["a.md: > [<<  Greet >>=]", "b.md: [<<Greet>>:=]"]);
}

#[test]
fn after_a_save_the_compilers_errors_are_in_the_chapter_and_follow_their_lines() {
    let project = book();
    project.edit(B, "<<Greet>>\n", "3\n");
    let tangled = project.read("src/lib.rs");
    let mut client = open(&project, ABSENT);
    // The finished book no longer has this version.
    let text = FIRST.replace("1; one", "\"🌲\"; lost(one)");
    for text in [text.clone(), format!("Above.\n\n{text}")] {
        client.type_in(A, &text);
        if text.starts_with('#') {
            client.notify("textDocument/didSave", client.place(A, "|# One"));
        }
        let line = client.place(A, "|lost")["position"]["line"].clone();
        let list = client
            .diagnostics(A, |list| list.iter().any(|item| item["range"]["start"]["line"] == line));
        assert_eq!(list.len(), 1, "{list:?}");
        assert_eq!(marked(&text, &list[0]["range"]), "> let one = \"🌲\"; [lost](one)");
        assert_eq!(list[0]["code"], "E0425");
    }
    client.type_in(A, FIRST);
    client.diagnostics(A, <[_]>::is_empty);
    assert_eq!(project.read("src/lib.rs"), tangled);
}

#[test]
fn an_analyzer_that_is_missing_or_dies_is_reported_once() {
    // Without a command, the tool itself ends at once.
    for (analyzer, reason) in [(ABSENT, "cannot be started"), (Some(TOOL), "has stopped")] {
        let project = book();
        let mut client = open(&project, analyzer);
        for _ in 0..2 {
            client.type_in(A, FIRST);
            let hover = client.request("textDocument/hover", client.place(A, "fn g|reet"));
            assert_eq!(hover, Ok(Value::Null));
            client.ask("hover", A, "<<|Greet;");
        }
        assert_eq!(client.shown.len(), 1);
        assert_contains(&client.shown[0], &[reason, "rustup component add"]);
    }
}

#[test]
fn it_ends_as_the_protocol_says_and_passes_over_what_is_not_a_chapter() {
    for is_polite in [true, false] {
        let project = book();
        let mut client = open(&project, ABSENT);
        client.type_in("../notes.md", "`<<Greet>>`");
        let hover = client.request("textDocument/hover", client.place("../notes.md", "<<|G"));
        assert_eq!(hover, Ok(Value::Null));
        assert!(client.request("textDocument/hover", json!(7)).is_err());
        assert!(client.request("textDocument/unheardOf", json!({})).is_err());
        if is_polite {
            client.request("shutdown", Value::Null).unwrap();
        }
        client.notify("exit", Value::Null);
        assert_eq!(client.child.wait().unwrap().success(), is_polite);
    }
}

#[test]
fn a_change_to_one_chapter_keeps_the_faults_of_another() {
    let project = book();
    let mut client = open(&project, ABSENT);
    let faulty = |text: &str| format!("{text}\n```\n<<Stray>>-=\n```\n");
    let has_fault =
        |all: &[Value]| all.iter().any(|item| item.to_string().contains("sign is unknown"));
    for (path, text) in [(A, FIRST), (B, SECOND)] {
        client.type_in(path, text);
        client.type_in(path, &faulty(text));
        client.diagnostics(path, has_fault);
    }
    client.type_in(A, FIRST);
    client.diagnostics(A, |all| !has_fault(all));
    // By the time of an answer, all that the change caused has been published.
    client.ask("documentSymbol", A, "|# One");
    client.diagnostics(B, has_fault);
}

#[test]
fn an_error_goes_when_its_fix_arrives_in_a_chapter_that_is_not_open() {
    let project = Project::new(out("<<Rest>>", &[]));
    project.add_chapter("b.md", "# B\n");
    let mut client = open(&project, ABSENT);
    client.diagnostics(A, |list| messages(list).contains("no chunk is called"));
    project.write(B, chunks(&[("Rest=", "x")]));
    let change = json!({ "uri": client.uri(B), "type": 2 });
    client.notify("workspace/didChangeWatchedFiles", json!({ "changes": [change] }));
    client.diagnostics(A, <[_]>::is_empty);
}

#[test]
fn a_rename_edits_each_mention_in_a_question_or_a_quote_once() {
    let text = out("<<Old name>>", &[("Old name=", "x")])
        + "~~~question\nIs `<<Old name>>` it?\n\n+ Yes | See `<<Old name>>`.\n~~~\n\n> See `<<Old\n> name>>`.\n";
    let project = Project::new(&text);
    let mut client = open(&project, ABSENT);
    let mut params = client.place(A, "<<Old| name>>");
    params["newName"] = "New".into();
    let changes = client.request("textDocument/rename", params).unwrap()["changes"].clone();
    let edits = changes[client.uri(A).as_str().unwrap()].as_array().unwrap();
    assert_eq!(edited(&text, edits), text.replace("Old name", "New").replace("Old\n> name", "New"));
}
