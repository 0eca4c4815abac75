use super::{assert_plain, assert_rejected, only_tree, parser, run_python, texts_of};

#[test]
fn programs_are_told_from_near_misses() {
    let python = parser("python");
    assert_plain(
        &python,
        &[
            "",
            "\u{FEFF}# A byte-order mark.\npass",
            "from ...a.b import (c as d,); import e.f as g;",
            "@a.b(c)\nasync def f(a, /, b: int = 1, *c: *T, d, **e) -> None:\n\tawait g(*c, k=1)\n",
            "class A(B):\n  '''one\n\"two\" \\''''\n\n # aside\n  x: int = (1 +\n2) \\\n * 3\r\ny = 1",
            "try: pass\nexcept* A as e: raise B from e\nelse: del a, b[0]\nfinally: yield",
            "with (a, b as c,): pass\nwith (a, b) as c, (d): pass",
            "for a, *b in c, d:\n  if e := f[1:, ::2, ...]: break\n  elif a is not b: pass\n",
            "x = {**a, 1: 2}, {*a}, [i async for i in j if k], f(i for i in j), lambda *, a=1: a",
            "größe = 1_0.e-3j if 0xFF else rb'\\'' Rb\"\" f'{a!r}'",
        ],
    );
    assert_rejected(
        &python,
        &[
            "print 'a'",
            "x = 012",
            "x = '''a'",
            "x = 'a\nb'",
            "x = ub''",
            "class = 1",
            "x = a + not b",
            "if a:\npass",
            "if a:\n    b\n  c",
            " a",
            "try: pass\nelse: pass",
            "f(a for a in b, c)",
        ],
    );
}

#[test]
fn soft_keywords_are_also_names() {
    let text = "match = match(case)\nmatch (a), b:\n  case [1, *_] | {'k': A.b} as c if c: case = 1\n  \
                case P(x=-1+2j): pass\nmatch[a]: int\n";
    let tree = only_tree(&parser("python"), text, text);
    assert_eq!(texts_of(&tree, "Assignment"), ["match = match(case)", "case = 1", "match[a]: int"]);
    assert_eq!(texts_of(&tree, "Case").len(), 2);
}

#[test]
fn operators_are_grouped_as_the_reference_says() {
    let text = "not a < b < c or -d ** -e * f - g - h";
    let tree = only_tree(&parser("python"), text, text);
    assert_eq!(texts_of(&tree, "Logical"), [text, "not a < b < c"]);
    assert_eq!(texts_of(&tree, "Comparison"), ["a < b < c"]);
    assert_eq!(
        texts_of(&tree, "Binary"),
        ["-d ** -e * f - g - h", "-d ** -e * f - g", "-d ** -e * f", "d ** -e"]
    );
}

/// Prints the path, the text and the number of functions of each file that compiles.
const LIBRARY: &str = r#"
import ast, io, json, pathlib, sysconfig, tokenize
for path in pathlib.Path(sysconfig.get_path("stdlib")).rglob("*.py"):
    if "site-packages" in path.parts:
        continue
    source = path.read_bytes()
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError):
        continue
    encoding, _ = tokenize.detect_encoding(io.BytesIO(source).readline)
    count = sum(isinstance(it, (ast.FunctionDef, ast.AsyncFunctionDef)) for it in ast.walk(tree))
    print(json.dumps([str(path), source.decode(encoding), count]))
"#;

#[test]
#[ignore = "needs Python 3.11"]
fn every_file_of_the_standard_library_has_one_parse_with_its_functions() {
    let (python, files) = (parser("python"), run_python(LIBRARY, &[]));
    assert!(files.lines().count() > 500);
    for line in files.lines() {
        let (path, text, functions): (String, String, usize) = serde_json::from_str(line).unwrap();
        let tree = only_tree(&python, &text, &path);
        assert_eq!(texts_of(&tree, "Function").len(), functions, "{path}");
        if !["match", "case"].iter().any(|word| text.contains(word)) {
            assert_eq!(python.parse(&text).unwrap().gear_changes(), 0, "{path}");
        }
    }
}
