//! The commands and their options. Their help comes from the catalogues: `help-COMMAND`, `option-NAME`.

use super::console::{Console, Format};
use crate::diagnostic::{Catalogue, Language, Message, Result, msg, suggestion};
use crate::job::{self, Options};
use clap::error::{ContextKind, ErrorKind};
use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};
use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

#[derive(Parser)]
#[command(name = "protokol", version, arg_required_else_help = true, disable_help_subcommand = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[arg(long, global = true)]
    pub lang: Option<Language>,
    #[arg(long, global = true, value_name = "FORMAT")]
    message_format: Option<Format>,
}

#[derive(Subcommand)]
pub enum Command {
    Build(Build),
    Check(Batch),
    Eval {
        programme: PathBuf,
        #[command(flatten)]
        input: Input,
    },
    Plan(Plan),
    Init(Init),
    Read {
        #[arg(value_name = "PROGRAMME|FILE")]
        source: PathBuf,
        id: Option<String>,
        #[command(flatten)]
        input: Input,
    },
    Explain {
        programme: PathBuf,
        path: String,
        #[command(flatten)]
        input: Input,
    },
    Verify(Verify),
    Diff(Diff),
    #[command(subcommand)]
    Template(Template),
    Selftest {
        #[arg(short, long, default_value = "selftest.pdf", value_name = "PATH")]
        output: PathBuf,
    },
    Schema {
        #[arg(default_value = "programme")]
        kind: SchemaKind,
    },
    Methods {
        name: Option<String>,
    },
    Completions {
        shell: clap_complete::Shell,
    },
}

#[derive(Subcommand)]
pub enum Template {
    Eject {
        dir: PathBuf,
        #[arg(long = "format", default_value = "typst", value_name = "FORMAT")]
        template_format: TemplateFormat,
    },
}

#[derive(Clone, Copy, ValueEnum)]
pub enum TemplateFormat {
    Typst,
    Docx,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum SchemaKind {
    Programme,
    Record,
    Settings,
}

#[derive(Args)]
pub struct Input {
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    #[arg(long, value_name = "DIR")]
    root: Option<PathBuf>,
    #[arg(long, value_name = "DIR")]
    template: Option<PathBuf>,
    #[arg(long, value_name = "SERIAL")]
    only: Option<String>,
}

#[derive(Args)]
pub struct Batch {
    #[arg(required = true, value_name = "PROGRAMME")]
    pub programmes: Vec<PathBuf>,
    #[command(flatten)]
    pub input: Input,
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    #[arg(long, value_name = "I/N", value_parser = shard)]
    pub shard: Option<(usize, usize)>,
    #[arg(long, value_name = "FILE")]
    pub junit: Option<PathBuf>,
    #[arg(long, value_name = "WHAT")]
    pub fail_on: Vec<FailOn>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum FailOn {
    Nonconformity,
    Warning,
}

#[derive(Args)]
pub struct Build {
    #[command(flatten)]
    pub batch: Batch,
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,
    #[arg(long = "format", value_name = "FORMAT")]
    pub document_format: Option<job::Format>,
    #[arg(long)]
    pub keep_source: bool,
    #[arg(long)]
    pub no_attachments: bool,
    #[arg(long)]
    pub watch: bool,
    #[arg(long)]
    pub open: bool,
}

#[derive(Args)]
pub struct Plan {
    pub programme: PathBuf,
    #[command(flatten)]
    pub input: Input,
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,
    #[arg(long = "format", value_name = "FORMAT")]
    pub document_format: Option<job::Format>,
    #[arg(long, value_name = "DIR")]
    pub forms: Option<PathBuf>,
    #[arg(long)]
    pub keep_source: bool,
}

#[derive(Args)]
pub struct Init {
    #[arg(default_value = ".")]
    pub dir: PathBuf,
    #[arg(long, default_value = "error", value_name = "NAME")]
    pub method: String,
    #[arg(long, value_name = "FILE", conflicts_with_all = ["method", "job"])]
    pub procedure: Option<PathBuf>,
    #[arg(long, value_name = "NAME", conflicts_with = "method")]
    pub job: Option<String>,
}

#[derive(Args)]
pub struct Verify {
    pub pdf: PathBuf,
    #[arg(long, value_name = "DIR")]
    pub extract: Option<PathBuf>,
    #[arg(long)]
    pub strict: bool,
}

#[derive(Args)]
pub struct Diff {
    #[arg(value_name = "A")]
    pub before: String,
    #[arg(value_name = "B")]
    pub after: String,
    #[arg(long, default_value = "text")]
    pub format: DiffFormat,
    #[arg(long, value_name = "DIR")]
    pub root: Option<PathBuf>,
    #[arg(long, value_name = "SERIAL")]
    pub only: Option<String>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum DiffFormat {
    Text,
    Markdown,
}

fn shard(text: &str) -> Result<(usize, usize), &'static str> {
    let parts = text.split_once('/').and_then(|(index, count)| index.parse().ok().zip(count.parse().ok()));
    parts.filter(|(index, count)| (1..=*count).contains(index)).ok_or("")
}

impl Input {
    pub fn options(&self) -> Result<Options> {
        let (root, template, overrides) = (self.root.clone(), self.template.clone(), self.set.clone());
        Ok(Options {
            root,
            template,
            overrides,
            date: job::epoch_date()?,
            no_attachments: false,
            only: self.only.clone(),
        })
    }
}

/// The value of a global option, found before parsing so that even a parsing error honours it.
fn early<T: ValueEnum>(words: &[String], option: &str) -> Option<T> {
    let values = words.iter().enumerate().filter_map(|(at, word)| match word.strip_prefix(option)? {
        "" => words.get(at + 1).map(String::as_str),
        rest => rest.strip_prefix('='),
    });
    values.filter_map(|value| T::from_str(value, false).ok()).next_back()
}

/// The variables come first, also on Windows. With no language at all, messages are in Russian, as the documents are.
fn locale() -> Language {
    let set = ["LC_ALL", "LC_MESSAGES", "LANG"]
        .into_iter()
        .find_map(|name| std::env::var(name).ok().filter(|value| !value.is_empty()));
    if set.or_else(sys_locale::get_locale).is_none_or(|locale| locale.starts_with("ru")) {
        Language::Ru
    } else {
        Language::En
    }
}

fn worded(command: clap::Command, words: &Catalogue) -> clap::Command {
    let text = |key: String| words.text(&msg!(key));
    let (name, heading) = (command.get_name().to_owned(), |key: &str| text(format!("help-heading-{key}")));
    let help = clap::Arg::new("help").short('h').long("help").action(clap::ArgAction::Help);
    let mut command = command.disable_help_flag(true).arg(help).about(text(format!("help-{name}")));
    if command.get_version().is_some() {
        let version = clap::Arg::new("version").short('V').long("version").action(clap::ArgAction::Version);
        command = command.disable_version_flag(true).arg(version);
    }
    let describe = |option: clap::Arg| {
        let (help, positional) =
            (text(format!("option-{}", option.get_id().as_str().replace('_', "-"))), option.is_positional());
        let plain = if option.get_action().takes_values() {
            option.hide_possible_values(true).hide_default_value(true)
        } else {
            option
        };
        plain.help(help).help_heading(heading(if positional { "arguments" } else { "options" }))
    };
    let layout = format!("{{about}}\n\n{}: {{usage}}\n\n{{all-args}}", heading("usage"));
    command
        .mut_args(describe)
        .subcommand_help_heading(heading("commands"))
        .help_template(layout)
        .mut_subcommands(|inner| worded(inner, words))
}

fn refusal(error: &clap::Error) -> Message {
    let told = |kind| error.get(kind).map(ToString::to_string).unwrap_or_default();
    let (option, value) = (told(ContextKind::InvalidArg), told(ContextKind::InvalidValue));
    let near = |kind| {
        Some(told(kind))
            .filter(|name| !name.is_empty())
            .map_or(msg!("usage-see-help"), |name| msg!("suggest-nearest", name = name))
    };
    match error.kind() {
        ErrorKind::InvalidSubcommand => msg!(
            "usage-unknown",
            word = told(ContextKind::InvalidSubcommand),
            remedy = near(ContextKind::SuggestedSubcommand)
        ),
        ErrorKind::UnknownArgument => msg!("usage-unknown", word = option, remedy = near(ContextKind::SuggestedArg)),
        ErrorKind::MissingRequiredArgument => msg!("usage-missing", option = option),
        ErrorKind::InvalidValue if value.is_empty() => msg!("usage-missing", option = option),
        ErrorKind::InvalidValue => msg!(
            "schema-value",
            key = option,
            text = &value,
            remedy = suggestion(&value, told(ContextKind::ValidValue).split(", "))
        ),
        ErrorKind::ValueValidation => msg!("schema-value", key = option, text = value, remedy = msg!("usage-see-help")),
        _ => msg!("usage-wrong", option = option),
    }
}

impl Arguments {
    pub fn described(words: &Catalogue) -> clap::Command {
        worded(Arguments::command(), words)
    }

    /// The arguments, or none if help was asked for and has been printed.
    pub fn read(given: Vec<OsString>) -> (Result<Option<Arguments>>, Console) {
        let words: Vec<String> = given.iter().map(|word| word.to_string_lossy().into_owned()).collect();
        let console = Console::new(
            early(&words, "--lang").unwrap_or_else(locale),
            early(&words, "--message-format").unwrap_or_default(),
        );
        let parsed = Arguments::described(&console.words)
            .try_get_matches_from(given)
            .and_then(|matches| Arguments::from_arg_matches(&matches));
        let arguments = parsed.map(Some).or_else(|error| match error.kind() {
            ErrorKind::DisplayHelp | ErrorKind::DisplayVersion => console.print(&error.to_string()).map(|()| None),
            ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand => {
                console.print(&error.to_string()).and(Err(msg!("usage-no-command").into()))
            }
            ErrorKind::MissingSubcommand => Err(msg!("usage-no-command").into()),
            _ => Err(refusal(&error).into()),
        });
        (arguments, console)
    }
}
