/// Terms are many small nodes, which this makes and frees faster than the system's allocator does.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    diacritic::run(std::env::args_os())
}
