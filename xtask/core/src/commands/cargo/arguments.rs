//! What the user typed for cargo.

/// With one of these, the user has chosen the packages.
pub const NAMES_PACKAGES: [&str; 5] =
    ["-p", "--package", "--workspace", "--all", "--manifest-path"];
/// One of these asks for something that a second workspace need not have.
pub const NAMES_TARGETS: [&str; 8] =
    ["--lib", "--doc", "--bin", "--test", "--example", "--bench", "--features", "-F"];

/// The arguments for cargo, less those that the tool reads itself.
pub struct CargoArguments {
    /// The value of `--message-format`. Cargo is always asked for JSON.
    pub format: String,
    pub accepts_snapshots: bool,
    pub arguments: Vec<String>,
}

impl CargoArguments {
    pub fn new(typed: Vec<String>) -> Self {
        let mut request =
            Self { format: String::new(), accepts_snapshots: false, arguments: vec![] };
        let mut typed = typed.into_iter();
        while let Some(argument) = typed.next() {
            if let Some(format) = argument.strip_prefix("--message-format=") {
                request.format += format;
            } else if argument == "--message-format" {
                request.format += &typed.next().unwrap_or_default();
            } else if argument == "--accept" {
                request.accepts_snapshots = true;
            } else if argument == "--" {
                request.arguments.extend([argument].into_iter().chain(&mut typed));
            } else {
                request.arguments.push(argument);
            }
        }
        request
    }

    /// What comes with `flag`, or after it, if cargo is given that flag.
    pub fn value_of(&self, flag: &str) -> Option<&str> {
        let mut own = self.arguments.iter().take_while(|argument| *argument != "--");
        while let Some(argument) = own.next() {
            match argument.strip_prefix(flag) {
                Some("") => return Some(own.next().map_or("", String::as_str)),
                Some(rest) if rest.starts_with('=') || !flag.starts_with("--") => {
                    return Some(rest.trim_start_matches('='));
                }
                _ => {}
            }
        }
        None
    }

    pub fn has_any(&self, flags: &[&str]) -> bool {
        flags.iter().any(|flag| self.value_of(flag).is_some())
    }

    pub fn is_for_editor(&self) -> bool {
        self.format.contains("json")
    }
}
