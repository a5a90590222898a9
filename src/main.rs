fn main() -> std::process::ExitCode {
    diacritic::run(std::env::args_os())
}
