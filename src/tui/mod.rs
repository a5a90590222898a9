pub enum Start {
    Home,
    Tutorial,
    Term(crate::export::Run),
    File {
        path: Option<std::path::PathBuf>,
        source: crate::storage::Source,
        file: crate::syntax::File,
        at_last_claim: bool,
    },
}
pub fn run(_: Start, _: crate::settings::Settings) -> Result<(), String> {
    Err("no explorer".into())
}
