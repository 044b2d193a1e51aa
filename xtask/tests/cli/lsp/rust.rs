//! The features for the Rust inside a chunk, through the real rust-analyzer.

use super::*;

const FIRST: &str = "# One

```rust
<<file: src/lib.rs>>=
pub struct Wood { pub oaks: u8, pub elms: u8 }

/// Twice as many.
pub fn double(count: u8) -> u8 { count * 2 }

pub fn count(wood: &Wood) -> u8 {
    <<Count>>
    <<Look; kind => oaks>>
    <<Look; kind => elms>>
    <<Finish>>
}
```

1. In a list:

   ```rust
   <<Count>>=
   let _ = \"🌲é\"; let total = double(wood.oaks);
   ```

```rust
<<Look>>=
let _ = wood.kind + wood.elms;
```

```rust
<<Finish>>=
let early = [total]; early[0]
```
";

const SECOND: &str = "# Two

```rust
<<Finish>>:=
double(total)
```

### Exercise `finish` (easy): Finish

Do it.

#### Starter

```rust
<<Finish>>=
let begun = (total,); todo!()
```

#### Hint

Double it.

#### Answer

As above.
";

/// No file has been tangled to disk, so rust-analyzer has only the editor's text.
fn book() -> (Project, Client) {
    let project = Project::with_crate(FIRST.replace('\n', "\r\n"));
    project.add_chapter("b.md", SECOND).write("src/lib.rs", "");
    let mut client = open(&project, None);
    client.type_in(B, SECOND);
    // std is the last thing to be loaded.
    client.ask("definition", B, "to|do!");
    (project, client)
}

#[test]
#[ignore = "needs rust-analyzer"]
fn answers_land_in_the_chapters() {
    let (project, mut client) = book();
    let hover = client.ask("hover", A, "= dou|ble(wood");
    assert_contains(&hover.to_string(), &["Twice as many"]);
    assert_contains(&marked(&project.read(A), &hover["range"]), &["total = [double](wood"]);
    assert_contains(&client.ask("signatureHelp", A, "double(|wood").to_string(), &["count: u8"]);
    let definition = &client.ask("definition", B, "double(to|tal")[0];
    assert_contains(&located(&project, definition), &["a.md: let _ = \"🌲é\"; let [total] ="]);

    let uses = client.ask("references", A, "pub el|ms");
    let mut uses =
        Vec::from_iter(uses.as_array().unwrap().iter().map(|location| located(&project, location)));
    uses.sort();
    assert_eq!(
        uses[..2],
        ["a.md: let _ = wood.[kind] + wood.elms;", "a.md: let _ = wood.kind + wood.[elms];"]
    );
    assert_eq!(uses.len(), 3, "a chunk that is used twice is named once: {uses:?}");
    assert_contains(&client.ask("hover", A, "wood.k|ind").to_string(), &["oaks"]);
}

#[test]
#[ignore = "needs rust-analyzer"]
fn a_revised_version_and_a_starter_are_seen_as_they_were_in_their_time() {
    let (_project, mut client) = book();
    assert_contains(&client.ask("hover", A, "; ea|rly").to_string(), &["[u8; 1]"]);
    assert_contains(&client.ask("hover", B, "let be|gun").to_string(), &["(u8,)"]);
    assert_contains(&client.ask("hover", B, "dou|ble(total").to_string(), &["Twice as many"]);
}

#[test]
#[ignore = "needs rust-analyzer"]
fn completion_works_in_broken_text_and_offers_only_exact_edits() {
    let (_project, mut client) = book();
    let text = FIRST
        .replace("double(wood.oaks);", "wood.o")
        .replace("<<Look>>=", "<<Look>>=\n<<Look>>\n<<Lost>>");
    client.type_in(A, &text);
    let items = client.ask("completion", A, "= wood.o|");
    assert_eq!(
        completed(&text, &items, "oaks").unwrap(),
        "   let _ = \"🌲é\"; let total = wood.oaks"
    );

    client.type_in(A, FIRST);
    let items = client.ask("completion", A, "+ wood.e|lms");
    assert_eq!(completed(FIRST, &items, "oaks").unwrap(), "let _ = wood.kind + wood.oaks;");
    let items = client.request("textDocument/completion", client.place(A, "wood.k|ind")).unwrap();
    assert_eq!(completed(FIRST, &items, "elms"), None);
}

#[cfg(unix)]
#[test]
#[ignore = "needs rust-analyzer and ps"]
fn the_analyzer_ends_with_the_server_even_if_that_is_killed() {
    let processes = |project: &Project| {
        let mut ps = project.program("ps");
        ps.args(["-A", "-o", "pid=,ppid=,stat="]);
        let rows = expect(ps, 0);
        let row = |row: &str| Vec::from_iter(row.split_whitespace().map(str::to_owned));
        Vec::from_iter(rows.lines().map(row).filter(|row| !row[2].starts_with('Z')))
    };
    let (project, mut client) = book();
    let server = client.child.id().to_string();
    let analyzer = processes(&project).into_iter().find(|row| row[1] == server).unwrap();
    client.child.kill().unwrap();
    eventually(|| processes(&project).iter().all(|row| row[0] != analyzer[0]));
}
