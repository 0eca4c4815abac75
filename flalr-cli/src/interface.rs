//! Holds the subcommands and flags to their listing in `interface/`.

use clap::{Arg, ArgAction, Command, CommandFactory};

#[test]
fn the_flags_are_just_those_listed() {
    let mut root = crate::Cli::command();
    root.build();
    let sections = root.get_subcommands().filter(|it| it.get_name() != "help").map(section);
    let listing = Vec::from_iter([section(&root)].into_iter().chain(sections)).join("\n");
    insta::with_settings!(
        {snapshot_path => "../../interface", prepend_module_to_snapshot => false, omit_expression => true},
        { insta::assert_snapshot!("flags", listing) }
    );
}

/// The positional arguments in their order, then the flags in the alphabet's.
fn section(command: &Command) -> String {
    let mut arguments: Vec<_> = command.get_arguments().collect();
    arguments.sort_by_key(|argument| (argument.get_long(), argument.get_index()));
    let lines = arguments.into_iter().map(|argument| format!("  {}\n", describe(argument)));
    format!("{}\n{}", command.get_name(), String::from_iter(lines))
}

fn describe(argument: &Arg) -> String {
    let mut words = Vec::from_iter(argument.get_long().map(|long| format!("--{long}")));
    words.extend(argument.get_short().map(|short| format!("-{short}")));
    if argument.get_action().takes_values() {
        let values = argument.get_possible_values();
        words.push(match argument.get_value_names() {
            Some(names) if values.is_empty() => names.join(" "),
            _ => Vec::from_iter(values.iter().map(|value| value.get_name())).join("|"),
        });
        let defaults = argument.get_default_values().iter();
        words.extend(defaults.map(|value| format!("= {}", value.display())));
    }
    words.extend(argument.is_required_set().then(|| "(required)".into()));
    words.extend(matches!(argument.get_action(), ArgAction::Append).then(|| "(repeats)".into()));
    words.join(" ")
}
