//! The commands that start work: `init`, `plan`, `template eject` and `completions`.

use super::arguments::{Arguments, Init, Plan, TemplateFormat};
use super::console::Console;
use super::{Status, batch, tasks};
use crate::diagnostic::{Language, Result, msg};
use crate::evaluation::Purpose;
use crate::job::{Format, Job, Starter, forms, write_new};
use crate::render::word;
use crate::source::embedded;
use std::path::{Path, PathBuf};

fn list(paths: &[PathBuf], console: &Console) -> Result<()> {
    paths.iter().try_for_each(|path| console.say(msg!("written", path = path.display().to_string())))
}

/// `asked` is the option `--lang`. The system's language does not count: many Russian laboratories have it English.
pub fn init(init: &Init, asked: Option<Language>, console: &Console) -> Result<Status> {
    let (folder, words, language) = (&init.dir, &console.words, asked.unwrap_or_default());
    let (starter, next) = match (&init.procedure, &init.job) {
        (Some(procedure), _) => (Starter::of_procedure(procedure, folder, words)?, "init-job-next"),
        (None, Some(job)) => (Starter::of_laboratory(job, language)?, "init-next"),
        (None, None) => (Starter::of_method(&init.method, language)?, "init-next"),
    };
    list(&write_new(folder, &starter.files)?, console)?;
    console.say(msg!(next, path = folder.join(starter.programme).display().to_string())).map(|()| Status::Done)
}

pub fn eject(path: &Path, format: TemplateFormat, console: &Console) -> Result<Status> {
    match format {
        TemplateFormat::Typst if Format::of(path) != Some(Format::Docx) => eject_folder(path, console),
        _ => eject_form(path, console),
    }
}

/// `path` is the form's file, or a folder for it.
fn eject_form(path: &Path, console: &Console) -> Result<Status> {
    let file = if Format::of(path) == Some(Format::Docx) { path.to_owned() } else { path.join("form.docx") };
    let (folder, name) =
        (file.parent().unwrap_or(Path::new("")), file.file_name().unwrap_or_default().to_string_lossy());
    list(&write_new(folder, &[(name.into_owned(), word::starter(console.words.language)?)])?, console)?;
    console.say(msg!("eject-form-next", path = file.display().to_string())).map(|()| Status::Done)
}

fn eject_folder(folder: &Path, console: &Console) -> Result<Status> {
    let documents =
        embedded::TEMPLATES.iter().filter(|(name, _)| !name.ends_with("messages.ftl") && !name.starts_with("selftest"));
    let files: Vec<(String, &str)> = documents.map(|(name, text)| (name.to_string(), *text)).collect();
    list(&write_new(folder, &files)?, console)?;
    console.say(msg!("eject-next", path = folder.display().to_string())).map(|()| Status::Done)
}

pub fn plan(plan: &Plan, console: &Console) -> Result<Status> {
    let job = Job::open(&plan.programme, &plan.input.options()?)?;
    let format = tasks::format(plan.document_format, plan.output.as_deref())?.unwrap_or(Format::Pdf);
    let extension = format!("plan.{}", format.extension());
    let output = tasks::outputs(std::slice::from_ref(&plan.programme), plan.output.as_deref(), &extension)?.remove(0);
    let mut evaluated = job.evaluate(Purpose::Plan)?;
    let blanks = plan
        .forms
        .as_ref()
        .map(|folder| forms::prepare(&job, &evaluated, folder))
        .transpose()
        .map_err(|faults| job.files.located(faults))?;
    evaluated.keep_source = plan.keep_source.then(|| output.with_extension("source"));
    let document = job.plan(&mut evaluated, format);
    console.report(&job.remarks(&evaluated));
    batch::save(&job, &document?, &output)?;
    let (written, notes) = forms::write(blanks.unwrap_or_default())?;
    console.report(&notes);
    list(&[vec![output], written].concat(), console).map(|()| Status::Done)
}

pub fn completions(shell: clap_complete::Shell, console: &Console) -> Result<Status> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::described(&console.words), "protokol", &mut script);
    console.write(|out| out.write_all(&script)).map(|()| Status::Done)
}
