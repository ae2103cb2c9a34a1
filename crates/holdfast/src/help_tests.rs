//! Every command's `--help` explains each argument, and has an example that parses.

use clap::{Command, CommandFactory};

use crate::Cli;

/// Each command, with the words that name it.
fn tree(command: &Command, path: Vec<String>) -> Vec<(Vec<String>, Command)> {
    let below =
        command.get_subcommands().flat_map(|it| tree(it, [&path[..], &[it.get_name().into()]].concat()));
    below.chain([(path.clone(), command.clone())]).collect()
}

/// The calls of `holdfast` in a help text, as a shell would pass them.
fn examples(command: &Command) -> Vec<Vec<String>> {
    let help = command.get_after_help().map(ToString::to_string).unwrap_or_default().replace("\\\n", "");
    let calls = help.lines().filter(|line| line.starts_with("  ")).flat_map(|line| line.split("&&"));
    let words = |call: &str| -> Vec<String> {
        let words = call.split_whitespace().skip_while(|word| word.contains('='));
        words.take_while(|word| !["|", ">", "#"].contains(word)).map(expanded).collect()
    };
    calls.map(words).filter(|words| words.first().is_some_and(|program| program == "holdfast")).collect()
}

fn expanded(word: &str) -> String {
    let Some((before, rest)) = word.split_once('$') else { return word.into() };
    let (name, after) = rest.split_at(rest.find(':').unwrap_or(rest.len()));
    let value = match name {
        _ if name.ends_with("NODE") || name == "IRIS" => "https://node.example".into(),
        "HASH" | "BURN" | "PROPOSAL" | "ORDER" => format!("0x{}", "1".repeat(64)),
        "WALLET" | "PROGRAM" | "MINT" => "1".repeat(32),
        _ => format!("0x{}", "1".repeat(40)),
    };
    format!("{before}{value}{after}")
}

#[test]
fn every_example_parses_and_every_command_has_one_of_its_own() {
    let mut faults = Vec::new();
    for (path, command) in tree(&Cli::command(), vec!["holdfast".into()]) {
        let examples = examples(&command);
        if !command.has_subcommands() && !examples.iter().any(|words| words.starts_with(&path)) {
            faults.push(format!("`{}` has no example", path.join(" ")));
        }
        for words in examples {
            if let Err(error) = Cli::command().try_get_matches_from(&words) {
                faults.push(format!("`{}`: {error}", words.join(" ")));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_command_and_argument_is_explained() {
    Cli::command().debug_assert();
    let mut unexplained = Vec::new();
    for (path, command) in tree(&Cli::command(), vec!["holdfast".into()]) {
        let path = path.join(" ");
        let arguments = command.get_arguments().filter(|argument| argument.get_help().is_none());
        unexplained.extend(arguments.map(|argument| format!("{path} {}", argument.get_id())));
        unexplained.extend(command.get_about().is_none().then_some(path));
    }
    assert!(unexplained.is_empty(), "{unexplained:#?}");
}
