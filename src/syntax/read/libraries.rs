//! The libraries that are built in. They are ordinary files, read once.

use super::statements::parse_file;
use crate::syntax::Scope;
use crate::term::Name;
use std::sync::OnceLock;

pub struct Library {
    pub name: &'static str,
    text: &'static str,
    scope: OnceLock<Scope>,
}

pub static PRELUDE: Library = Library::new("prelude", include_str!("../../../libraries/prelude.nfb"));
pub static COMBINATORS: Library =
    Library::new("combinators", include_str!("../../../libraries/combinators.nfb"));
pub static LISTS: Library = Library::new("lists", include_str!("../../../libraries/lists.nfb"));
pub static ALL: [&Library; 3] = [&PRELUDE, &COMBINATORS, &LISTS];

/// A file may have these from another import, which the prelude then leaves in force.
const GIVE_WAY: [&str; 4] = ["None", "Some", "Left", "Right"];

impl Library {
    const fn new(name: &'static str, text: &'static str) -> Library {
        Library { name, text, scope: OnceLock::new() }
    }

    pub fn named(name: &str) -> Option<&'static Library> {
        ALL.into_iter().find(|library| library.name == name)
    }

    pub fn giving(name: Name) -> Option<&'static Library> {
        if matches!(name.as_str(), "if" | "then" | "else") {
            return Some(&PRELUDE);
        }
        ALL.into_iter().find(|library| library.scope().get(name).is_some())
    }

    /// A test reads each, so none has an error.
    pub fn scope(&self) -> &Scope {
        self.scope.get_or_init(|| {
            let mut scope = parse_file(self.text).map(|file| file.scope).unwrap_or_default();
            scope.let_give_way(&GIVE_WAY);
            scope
        })
    }

    /// Whether a file of its name is imported in its place.
    pub fn yields_to_file(&self) -> bool {
        self.name == LISTS.name
    }

    /// What to say of `what`, which only this library gives a meaning.
    pub fn is_missing(&self, what: &str) -> String {
        format!("{what} needs a library; add the line `import \"{}\"` first", self.name)
    }
}

#[test]
fn each_library_is_read_with_no_error_and_no_warning() {
    for library in ALL {
        let warnings = crate::testing::file(library.text).warnings();
        assert_eq!(warnings.render(library.name, library.text), "");
    }
}
