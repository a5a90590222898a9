//! The files of `samples/`, built into the binary.

pub struct Sample {
    pub name: &'static str,
    pub text: &'static str,
}

impl Sample {
    /// Its first line, which is a comment.
    pub fn about(&self) -> &'static str {
        self.text.lines().next().unwrap_or_default().trim_start_matches('-').trim()
    }
}

macro_rules! samples {
    ($($name:literal),*) => {
        &[$(Sample { name: $name, text: include_str!(concat!("../samples/", $name, ".nfb")) }),*]
    };
}

pub const ALL: &[Sample] = samples![
    "wadsworth",
    "lists",
    "up-to",
    "passive",
    "shift",
    "callcc",
    "moggi",
    "kameyama-hasegawa",
    "sabry-felleisen",
    "optimisations",
    "fixed-points",
    "by-name",
    "streams",
    "church",
    "loops",
    "generators",
    "queens",
    "early-exit",
    "coroutines",
    "handlers",
    "handler-order",
    "handler-rewrites",
    "state"
];

pub fn named(name: &str) -> Option<&'static Sample> {
    ALL.iter().find(|sample| sample.name == name)
}

pub const TUTORIAL: &str = include_str!("../samples/tutorial.nfb");
