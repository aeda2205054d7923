//! The command line.

mod arguments;
mod batch;
mod console;
mod desktop;
mod inspect;
mod junit;
mod outcome;
mod proof;
mod read;
mod register;
mod report;
mod scaffold;
mod seen;
mod stale;
mod tasks;
mod watch;

use crate::diagnostic::{Catalogue, Language, Result, msg};
use crate::quantity::Unit;
use crate::source::limits::MEGABYTE;
use arguments::{Arguments, Build, Command};
use console::Console;
use std::process::ExitCode;

/// The exit status. The worst of several is their maximum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    /// The job was done, whatever the verdict.
    Done,
    /// `--fail-on` is met, `verify` found a mismatch, or `diff` a change.
    Flagged,
    BadInput,
}

impl Status {
    fn flagged_if(condition: bool) -> Status {
        if condition { Status::Flagged } else { Status::Done }
    }
}

/// Deep enough for the deepest formula and template that the limits let through.
const STACK_BYTES: usize = 32 * MEGABYTE;

fn dispatch(Arguments { mut command, lang, .. }: Arguments, console: &Console) -> Result<Status> {
    if let Command::Build(Build { batch, .. }) | Command::Check(batch) = &mut command {
        batch.programmes = desktop::expanded(&batch.programmes)?;
    }
    match command {
        Command::Build(build) if build.watch => watch::run(&build, console),
        Command::Build(build) => batch::build(&build, build.open, console).map(|(status, _)| status),
        Command::Check(check) => batch::check(&check, console),
        Command::Eval { programme, input } => inspect::eval(&programme, &input, console),
        Command::Explain { programme, path, input } => inspect::explain(&programme, &path, &input, console),
        Command::Read { source, id, input } => read::run(&source, id.as_deref(), &input, console),
        Command::Methods { name } => inspect::methods(name.as_deref(), console),
        Command::Schema { kind } => inspect::schema(kind, console),
        Command::Plan(plan) => scaffold::plan(&plan, console),
        Command::Init(init) => scaffold::init(&init, lang, console),
        Command::Template(arguments::Template::Eject { dir, template_format }) => {
            scaffold::eject(&dir, template_format, console)
        }
        Command::Completions { shell } => scaffold::completions(shell, console),
        Command::Verify(verify) => proof::verify(&verify, console),
        Command::Diff(diff) => proof::diff(&diff, console),
        Command::Selftest { output } => proof::selftest(&output, console),
    }
}

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    // A panic is caught and reported as a fault, in our words. Its raw text is for those who ask for it.
    if std::env::var_os("PROTOKOL_DEBUG").is_none() {
        std::panic::set_hook(Box::new(|_| {}));
    }
    // Another core reads what nearly every programme needs, while this one reads the command line.
    _ = std::thread::Builder::new().spawn(|| (Catalogue::built_in_entries(Language::Ru), Unit::parse("m")));
    let (words, start) = desktop::command_line();
    let (arguments, console) = Arguments::read(words);
    let run = |arguments| {
        std::thread::scope(|scope| {
            let thread = std::thread::Builder::new()
                .stack_size(STACK_BYTES)
                .spawn_scoped(scope, || dispatch(arguments, &console));
            thread.ok().and_then(|thread| thread.join().ok()).unwrap_or_else(|| Err(msg!("internal-fault").into()))
        })
    };
    let status = arguments.and_then(|arguments| arguments.map_or(Ok(Status::Done), run));
    let status = status.unwrap_or_else(|faults| {
        console.report(&faults.0);
        Status::BadInput
    });
    desktop::hold_window(start, &console);
    ExitCode::from(status as u8)
}
