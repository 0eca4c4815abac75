//! The README and the manual agree with the product.

use std::{
    fs,
    path::{Path, PathBuf},
};

use crate::support::Folder;

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(repository().join(path)).unwrap()
}

/// The files of a folder, by their paths in the repository.
fn files_in(folder: &str) -> impl Iterator<Item = PathBuf> {
    let entries = repository().join(folder).read_dir().unwrap();
    entries.map(move |entry| Path::new(folder).join(entry.unwrap().file_name()))
}

fn pages() -> Vec<PathBuf> {
    let pages = files_in("docs").filter(|path| path.extension().is_some_and(|it| it == "md"));
    pages
        .chain(["README.md", "CONTRIBUTING.md", "interface/README.md"].map(PathBuf::from))
        .collect()
}

/// The text outside a page's fences, and each fenced block with the words after its fence.
fn split(page: &str) -> (String, Vec<(&str, &str)>) {
    let parts: Vec<_> = page.split("\n```").collect();
    let blocks = parts.iter().skip(1).step_by(2).map(|block| block.split_once('\n').unwrap());
    (parts.iter().step_by(2).copied().collect(), blocks.collect())
}

/// The arguments of a line that runs `flalr`, up to any pipe.
fn arguments(line: &str) -> Option<Vec<String>> {
    let rest = line.strip_prefix("flalr ").or(line.strip_prefix("cargo run -q -p flalr-cli -- "))?;
    Some(shlex::split(rest).unwrap().into_iter().take_while(|word| word != "|").collect())
}

/// Whether `shown` is all of `output`, where a line that is just `…` stands for any lines.
fn is_shown(output: &str, shown: &str) -> bool {
    let [output, shown] = [output, shown].map(|text| Vec::from_iter(text.lines()));
    let mut parts = shown.split(|&line| line == "…");
    let rest = parts.next().and_then(|first| output.strip_prefix(first));
    let Some(last) = parts.next_back() else { return output == shown };
    let rest = parts.fold(rest.and_then(|rest| rest.strip_suffix(last)), |rest, part| {
        (0..=rest?.len()).find_map(|start| rest?[start..].strip_prefix(part))
    });
    rest.is_some()
}

#[test]
fn only_an_ellipsis_skips_output() {
    let accepts = |shown: &str| is_shown("a\nb\nc\nd", &shown.replace(' ', "\n"));
    assert!(["a b c d", "… d", "a …", "… b … c …"].into_iter().all(accepts));
    assert!(!["a b c", "… c", "b …", "… c … b …", "… a c …"].into_iter().any(accepts));
}

/// A `console` block must show the output. In an `sh` block a command must only succeed.
#[test]
fn every_command_runs_and_prints_what_is_shown() {
    let mut commands = 0;
    for page in pages() {
        let (text, mut folder) = (read(&page), Folder::new());
        fs::create_dir_all(folder.path("docs/samples")).unwrap();
        for sample in files_in("docs/samples") {
            folder = folder.with(sample.to_str().unwrap(), read(&sample));
        }
        for (fence, body) in split(&text).1 {
            let steps: Vec<_> = match fence.split_once(' ') {
                Some((_, file)) => {
                    folder = folder.with(file, body);
                    continue;
                }
                None if fence == "sh" => body.lines().map(|line| (line, None)).collect(),
                None if fence == "console" => {
                    let steps = body.strip_prefix("$ ").unwrap().split("\n$ ");
                    let steps = steps.map(|step| step.split_once('\n').unwrap());
                    steps.map(|(line, shown)| (line, Some(shown))).collect()
                }
                None => continue,
            };
            for (line, shown) in steps {
                let Some(arguments) = arguments(line) else { continue };
                // It serves until it is stopped, so the tests in `play` run it.
                if arguments[0] == "play" {
                    continue;
                }
                let run = folder.run("", &Vec::from_iter(arguments.iter().map(String::as_str)));
                let failure = format!("{}: {line}\n{}{}", page.display(), run.stdout, run.stderr);
                match shown {
                    Some(shown) => assert!(is_shown(run.stdout.trim_end(), shown), "{failure}"),
                    None => assert!(run.status == 0, "{failure}"),
                }
                commands += 1;
            }
        }
    }
    assert!(commands >= 20, "only {commands} commands were found");
}

#[test]
fn the_picture_in_the_readme_is_that_of_its_first_command() {
    let first = read("README.md").lines().find_map(arguments).unwrap();
    let words = first.iter().map(String::as_str).chain(["--format", "svg"]);
    assert_eq!(Folder::new().run("", &Vec::from_iter(words)).stdout, read("docs/mistakes.svg"));
}

#[test]
fn every_page_with_rust_is_a_doctest() {
    let doctests = read("tests/generated/src/lib.rs");
    for page in pages() {
        let has_rust = split(&read(&page)).1.iter().any(|&(fence, _)| fence == "rust");
        let is_run = doctests.contains(&format!("../{}\")]", page.display()));
        assert!(is_run || !has_rust, "{}", page.display());
    }
}

#[test]
fn every_link_resolves_and_the_readme_lists_every_page() {
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase();
        words.replace(|c: char| !c.is_alphanumeric() && !" -_".contains(c), "").replace(' ', "-")
    };
    for page in pages() {
        let (prose, _) = split(&read(&page));
        let outside_code: String =
            prose.split("\n\n").flat_map(|paragraph| paragraph.split('`').step_by(2)).collect();
        for link in outside_code.split("](").skip(1).map(|rest| rest.split_once(')').unwrap().0) {
            let (file, wanted) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_anchor = || {
                let (prose, _) = split(&read(&target));
                prose.lines().any(|line| line.starts_with('#') && anchor(line) == wanted)
            };
            let resolves =
                repository().join(&target).exists() && (wanted.is_empty() || has_anchor());
            assert!(resolves || link.starts_with("https://"), "{}: {link}", page.display());
        }
        let row = format!("]({}) |", page.display());
        assert!(page == Path::new("README.md") || read("README.md").contains(&row), "{row}");
    }
}

/// Each line of the listing of flags, as its words.
fn flags() -> Vec<Vec<String>> {
    let listing = read("interface/flags.snap");
    let lines = listing.lines().filter(|line| line.starts_with("  --"));
    lines.map(|line| line.split_whitespace().map(String::from).collect()).collect()
}

#[test]
fn every_flag_and_json_field_is_described_and_no_other_flag() {
    let is_for_users =
        |page: &PathBuf| page.starts_with("docs") && !page.ends_with("performance.md");
    let manual = pages().into_iter().filter(is_for_users).map(|page| split(&read(page)).0);
    let manual = String::from_iter(manual);
    let code = manual.split("\n\n").flat_map(|paragraph| paragraph.split('`').skip(1).step_by(2));
    let words =
        code.flat_map(|code| code.split(|c: char| !c.is_alphanumeric() && !"-_".contains(c)));
    let words: Vec<_> = words.collect();

    let (flags, json) = (flags(), read("interface/json.snap"));
    let flags = Vec::from_iter(flags.iter().map(|words| words[0].as_str()));
    let fields = json
        .lines()
        .skip(3)
        .map(|line| line.split(':').next().unwrap().rsplit('.').next().unwrap());
    let names = fields.filter(|field| !field.ends_with([']', '*'])).chain(flags.iter().copied());
    let missing = Vec::from_iter(names.filter(|name| !words.contains(name)));
    assert!(missing.is_empty(), "not in the manual: {missing:?}");
    let stale = words.iter().filter(|word| word.len() > 2 && word.starts_with("--"));
    let stale = Vec::from_iter(stale.filter(|word| !flags.contains(word)));
    assert!(stale.is_empty(), "no such flags: {stale:?}");
}

#[test]
fn the_page_of_limits_has_every_field_flag_and_default() {
    let page = read("docs/limits.md");
    for words in flags() {
        let [flag, .., equals, default] = &words[..] else { continue };
        if flag.starts_with("--max-") && equals == "=" {
            let cells = format!("| `{flag}` | {} |", written(default.parse().unwrap()));
            assert!(page.contains(&cells), "{cells}");
        }
    }
    for library in ["runtime", "gen", "report"] {
        let listing = read(format!("interface/flalr-{library}.snap"));
        let (_, rest) = listing.split_once("pub struct Limits {\n").unwrap();
        for line in rest.lines().take_while(|&line| line != "}") {
            let field = line.split([' ', ':']).nth(5).unwrap();
            let cells = format!("| `{field}` | `--max-{}` |", field.replace('_', "-"));
            assert!(page.contains(&cells), "{cells}");
        }
    }
}

fn written(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ if number.is_multiple_of(1 << 30) => format!("{} GiB", number >> 30),
        _ if number.is_multiple_of(1 << 20) => format!("{} MiB", number >> 20),
        _ => format!("{},{:03}", written(number / 1000), number % 1000),
    }
}
