fn main() -> std::process::ExitCode {
    protokol::main()
}
