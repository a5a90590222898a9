//! The libraries that are built in. They are ordinary files, read once.

use super::statements::parse_file;
use crate::calculus::CalculusRef;
use crate::syntax::Scope;
use crate::term::Name;
use rustc_hash::FxHashMap;
use std::sync::{LazyLock, OnceLock};

pub struct Library {
    pub name: &'static str,
    text: &'static str,
    scope: OnceLock<Scope>,
    /// What `ml` imports under this name.
    in_ml: Option<&'static Library>,
}

static ML_PRELUDE: Library = Library::new("prelude", include_str!("../../../libraries/ml/prelude.nfb"), None);
static ML_LISTS: Library = Library::new("lists", include_str!("../../../libraries/ml/lists.nfb"), None);
pub static PRELUDE: Library =
    Library::new("prelude", include_str!("../../../libraries/prelude.nfb"), Some(&ML_PRELUDE));
pub static COMBINATORS: Library =
    Library::new("combinators", include_str!("../../../libraries/combinators.nfb"), None);
pub static LISTS: Library =
    Library::new("lists", include_str!("../../../libraries/lists.nfb"), Some(&ML_LISTS));
pub static ALL: [&Library; 3] = [&PRELUDE, &COMBINATORS, &LISTS];

/// A file may have these from another import, which the prelude then leaves in force.
const GIVE_WAY: [&str; 4] = ["None", "Some", "Left", "Right"];

impl Library {
    const fn new(name: &'static str, text: &'static str, in_ml: Option<&'static Library>) -> Library {
        Library { name, text, scope: OnceLock::new(), in_ml }
    }

    /// Its version for the calculi that are in force in `scope`.
    pub fn version_for(&'static self, scope: &Scope) -> Option<&'static Library> {
        if scope.is_ml() { self.in_ml } else { Some(self) }
    }

    /// The library of `ml` that defines `name`.
    pub fn giving_in_ml(name: Name) -> Option<&'static Library> {
        // From the text, which costs less than reading it.
        static GIVEN: LazyLock<FxHashMap<Name, &Library>> = LazyLock::new(|| {
            let defined = |line: &str| {
                line.strip_prefix("def ")?.split_whitespace().find(|it| *it != "rec").map(Name::new)
            };
            let given = |library: &'static Library| {
                library.text.lines().filter_map(defined).map(move |name| (name, library))
            };
            ALL.into_iter().filter_map(|library| library.in_ml).flat_map(given).collect()
        });
        GIVEN.get(&name).copied()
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
            scope.belong_to(self.name);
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

impl Scope {
    /// What is in force after a line `calculus`: its own definitions, and its version of each library so far.
    pub(in crate::syntax) fn entering(&self, calculus: CalculusRef) -> Scope {
        let mut scope = self.of(calculus);
        for library in ALL {
            if let Some(version) = library.version_for(&scope).filter(|_| scope.lacks_own(library.name)) {
                scope.import(version.scope());
            }
        }
        scope
    }
}

#[test]
fn each_library_is_read_with_no_error_and_no_warning() {
    for library in ALL.into_iter().chain([&ML_PRELUDE, &ML_LISTS]) {
        let warnings = crate::testing::file(library.text).warnings();
        assert_eq!(warnings.render(library.name, library.text), "");
    }
}
