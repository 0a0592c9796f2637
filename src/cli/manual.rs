//! Shell completions and manual pages, made from a program's own definition of its command line.

use std::io::{self, Write};

use clap::{Args, Command};
use clap_complete::Shell;
use clap_mangen::Man;

/// The flags that ask for them, to be flattened into a program's arguments.
#[derive(Args, Debug)]
pub(super) struct Manuals {
    /// Print the completion script for a shell
    #[arg(long, value_name = "SHELL", exclusive = true, help_heading = "Installation")]
    completions: Option<Shell>,

    /// Print the manual page, in roff
    #[arg(long, exclusive = true, help_heading = "Installation")]
    manual: bool,
}

impl Manuals {
    /// The text that was asked for, if any was, for the program that `command` defines.
    pub(super) fn text(&self, command: impl FnOnce() -> Command) -> Option<Vec<u8>> {
        let mut text = Vec::new();
        if let Some(shell) = self.completions {
            let mut command = command();
            let name = command.get_name().to_owned();
            clap_complete::generate(shell, &mut command, name, &mut text);
        } else if self.manual {
            manual_page(command(), &mut text).expect("writing to memory cannot fail");
        } else {
            return None;
        }
        Some(text)
    }
}

/// One page, with a section for each subcommand.
fn manual_page(mut command: Command, out: &mut Vec<u8>) -> io::Result<()> {
    command = command.disable_help_subcommand(true);
    command.build();
    let page = Man::new(command.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_description_section(out)?;
    page.render_options_section(out)?;
    for subcommand in command.get_subcommands() {
        writeln!(
            out,
            ".SH \"{} {}\"",
            command.get_name().to_uppercase(),
            subcommand.get_name().to_uppercase()
        )?;
        let (page, mut sections) = (Man::new(subcommand.clone()), Vec::new());
        page.render_synopsis_section(&mut sections)?;
        page.render_description_section(&mut sections)?;
        page.render_options_section(&mut sections)?;
        out.extend(String::from_utf8_lossy(&sections).replace(".SH ", ".SS ").bytes());
    }
    if command.get_after_help().is_some() {
        page.render_extra_section(out)?;
    }
    Ok(())
}
