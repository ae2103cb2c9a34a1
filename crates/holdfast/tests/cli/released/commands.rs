//! The command line, as its help shows it.

use std::path::Path;

use super::facts::{self, Facts};
use super::releases;
use crate::user::User;

const FILE: &str = "commands.txt";
/// Such a fact may go, and a released command may gain none.
const NEEDS: &str = " needs ";

pub fn pin(release: &Path) {
    facts::save(&release.join(FILE), &all_under(&User::new(), "holdfast"));
}

fn all_under(user: &User, command: &str) -> Facts {
    let help = user.text(&format!("{} -h", command.strip_prefix("holdfast").unwrap()));
    let inner = subcommands(&help).flat_map(|name| all_under(user, &format!("{command} {name}")));
    inner.chain(of_help(command, &help)).collect()
}

fn subcommands(help: &str) -> impl Iterator<Item = &str> {
    let lines = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|it| !it.is_empty());
    let names = lines.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    names.filter(|name| !["", "help"].contains(name))
}

fn of_help(command: &str, help: &str) -> Facts {
    let mut facts = Facts::from([command.to_owned()]);
    // A description that clap has moved to a line of its own is indented by ten.
    let help = help.replace("\n          ", "  ");
    let mut place = 0;
    for line in help.lines() {
        let (form, description) = line.trim_start().split_once("  ").unwrap_or((line.trim_start(), ""));
        let names: Vec<String> = if line.starts_with("  <") || line.starts_with("  [") {
            place += 1;
            vec![format!("argument {place}")]
        } else if line.starts_with("  -") || line.starts_with("      --") {
            let value = if form.contains('<') { " VALUE" } else { "" };
            let aliases = ["alias", "aliases"].into_iter().flat_map(|label| noted(description, label));
            let flags = form.split([' ', ',']).chain(aliases).filter(|word| word.starts_with('-'));
            flags.filter(|it| !["-h", "--help"].contains(it)).map(|flag| format!("{flag}{value}")).collect()
        } else {
            continue;
        };
        for name in names {
            for (label, verb) in [("possible values", "takes"), ("default", "defaults to"), ("env", "reads")]
            {
                // A default with spaces is prose.
                let values = noted(description, label).filter(|value| !value.contains(' '));
                facts.extend(values.map(|value| format!("{command}: {name} {verb} {value}")));
            }
            facts.insert(format!("{command}: {name}"));
        }
    }

    let usage = help.lines().find_map(|line| line.strip_prefix("Usage: ")).unwrap();
    let (mut words, mut place) = (usage.split(' ').peekable(), 0);
    while let Some(word) = words.next() {
        if word.starts_with("--") {
            words.next_if(|value| value.starts_with('<') && help.contains(&format!("  {word} {value}")));
            facts.insert(format!("{command}:{NEEDS}{word}"));
        } else if word.starts_with("<--") {
            facts.insert(format!("{command}:{NEEDS}one of several options"));
        } else if word.starts_with('<') && !word.contains('|') {
            place += 1;
            facts.insert(format!("{command}:{NEEDS}argument {place}"));
        }
    }
    facts
}

/// The items of clap's `[label: one, two]`. A variable is followed by its present value.
fn noted<'a>(description: &'a str, label: &str) -> impl Iterator<Item = &'a str> + use<'a> {
    let note = description.split_once(&format!("[{label}: ")).and_then(|(_, it)| it.split([']', '=']).next());
    note.into_iter().flat_map(|list| list.split(", "))
}

fn breaks(released: &Facts, today: &Facts) -> Vec<String> {
    let mut breaks = facts::lost(released, today);
    breaks.retain(|fact| !fact.contains(NEEDS));
    let binds_a_released_command = |fact: &&String| {
        fact.split_once(&format!(":{NEEDS}")).is_some_and(|(command, _)| released.contains(command))
    };
    breaks.extend(today.difference(released).filter(binds_a_released_command).map(|it| format!("new: {it}")));
    breaks
}

#[test]
fn each_released_command_and_flag_is_taken_and_needs_nothing_new() {
    let today = all_under(&User::new(), "holdfast");
    for file in releases().iter().map(|release| release.join(FILE)) {
        facts::assert_unbroken(&file, &breaks(&facts::load(&file), &today));
    }
}

#[test]
fn a_command_may_take_more_and_may_not_take_less_or_need_more() {
    let help = "Usage: holdfast pay [OPTIONS] --to <ADDRESS> <SIDE> [NOTE]\n\nArguments:
  <SIDE>  [possible values: buy, sell]
  [NOTE]  Any text\n\nOptions:
      --to <ADDRESS>  Who gets it [env: TO=]
      --fee <N>
          At most [default: 5]
      --final         On chain too";
    for (old, new, is_kept) in [
        ("On chain too", "For good\n      --new <N>  More", true),
        ("buy, sell", "buy, hold, sell", true),
        ("[OPTIONS] --to <ADDRESS>", "[OPTIONS]", true),
        ("--final         On chain too", "--firm  On chain too [aliases: --final]", true),
        ("--final", "--firm", false),
        ("--final", "--final <N>", false),
        ("buy, sell", "buy", false),
        ("default: 5", "default: 6", false),
        ("env: TO", "env: FOR", false),
        ("  [NOTE]  Any text", "", false),
        ("<SIDE> [NOTE]", "<SIDE> <NOTE>", false),
        ("[OPTIONS]", "[OPTIONS] --final", false),
    ] {
        let found = breaks(&of_help("pay", help), &of_help("pay", &help.replace(old, new)));
        assert_eq!(found.is_empty(), is_kept, "{new}: {found:?}");
    }
}
