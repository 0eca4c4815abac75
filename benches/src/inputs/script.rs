//! Random programs in the scripting language, laid out as people write them.

use fastrand::Rng;

/// Some begin with a keyword, as a lexer must expect.
const NAMES: &[&str] = &[
    "i",
    "n",
    "x",
    "key",
    "node",
    "count",
    "index",
    "total",
    "buffer",
    "offset",
    "format",
    "letter",
    "result",
    "order",
    "assert",
    "records",
    "variance",
    "next_item",
    "line_width",
    "returned",
    "notice",
    "max_depth",
    "user_name",
];
const TYPES: &[&str] = &["Int", "Float", "Text", "Bool", "Node", "[Int]", "[Text]", "[[Float]]"];
const OPERATORS: &[&str] = &[
    "+", "+", "+", "-", "-", "*", "*", "/", "%", "==", "!=", "<", "<=", ">", ">=", "and", "or",
    "&", "|", "^", "<<", ">>",
];
const TEXTS: &[&str] =
    &[r#""""#, r#""name""#, r#""no such file""#, r#""expected \"{}\" at line {}\n""#];

/// A program of at least `bytes` bytes.
pub fn program(bytes: usize, seed: u64) -> String {
    let mut writer = Writer { text: String::new(), random: Rng::with_seed(seed), indent: 0 };
    while writer.text.len() < bytes {
        writer.item();
    }
    writer.text
}

struct Writer {
    text: String,
    random: Rng,
    indent: usize,
}

impl Writer {
    /// Writes a template: `$n` is a name, `$t` a type, `$f` fields, `$e` an expression and `$b` a block.
    fn fill(&mut self, template: &str) {
        let mut parts = template.split('$');
        self.text.extend(parts.next());
        for part in parts {
            match &part[..1] {
                "n" => self.one_of(NAMES),
                "t" => self.one_of(TYPES),
                "f" => self.list(|writer| writer.fill("$n: $t")),
                "e" => self.expression(2),
                _ => self.block(),
            }
            self.text += &part[1..];
        }
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[usize::from(self.random.u8(..choices.len() as u8))]
    }

    fn one_of(&mut self, choices: &[&'static str]) {
        let choice = self.pick(choices);
        self.text += choice;
    }

    fn list(&mut self, element: impl Fn(&mut Self)) {
        for index in 0..self.random.u8(..4) {
            self.text += if index == 0 { "" } else { ", " };
            element(self);
        }
    }

    fn item(&mut self) {
        self.fill_one(&[
            "import $n.$n;\n",
            "const $n: $t = $e;\n",
            "record $n { $f }\n\n",
            "fn $n($f) $b\n\n",
            "fn $n($f) -> $t $b\n\n",
            "# Finds the $n of each $n.\nfn $n($f) -> $t $b\n\n",
        ]);
    }

    fn fill_one(&mut self, templates: &[&'static str]) {
        let template = self.pick(templates);
        self.fill(template);
    }

    fn block(&mut self) {
        self.text += "{\n";
        self.indent += 1;
        for _ in 0..self.random.u8(1..=5) {
            self.text += &"    ".repeat(self.indent);
            self.statement();
            self.text += "\n";
        }
        self.indent -= 1;
        self.text += &"    ".repeat(self.indent);
        self.text += "}";
    }

    fn statement(&mut self) {
        match self.random.u8(..10) {
            0..3 if self.indent < 4 => self.fill_one(&[
                "if $e $b",
                "if $e $b else $b",
                "if $e $b else if $e $b",
                "while $e $b",
                "for $n in $e $b",
            ]),
            9 => self.fill_one(&["return $e;", "return;", "break;", "continue;"]),
            _ => self.fill_one(&[
                "let $n = $e;",
                "var $n = $e;",
                "$n = $e;",
                "$n.$n = $e;",
                "$n($e);",
            ]),
        }
    }

    fn expression(&mut self, depth: u8) {
        self.text += if self.random.u8(..16) == 0 { "not " } else { "" };
        self.operand(depth);
        for _ in 0..self.random.u8(..=depth + 1) {
            let operator = self.pick(OPERATORS);
            self.text.extend([" ", operator, " "]);
            self.operand(depth);
        }
    }

    fn operand(&mut self, depth: u8) {
        match self.random.u8(..if depth == 0 { 14 } else { 19 }) {
            0..6 => self.fill("$n"),
            6..8 => self.fill("$n.$n"),
            8..11 => self.text += &self.random.u16(..1000).to_string(),
            11 => self.one_of(TEXTS),
            12 => self.one_of(&["nil", "true", "false", "0.5", "3.14159"]),
            13 => self.fill_one(&["-$n", "~$n", "$n as $t"]),
            14..16 => {
                self.nested("$n(", ")", |writer| writer.list(|writer| writer.expression(depth - 1)))
            }
            16 => {
                self.nested("[", "]", |writer| writer.list(|writer| writer.expression(depth - 1)))
            }
            17 => self.nested("$n[", "]", |writer| writer.expression(depth - 1)),
            _ => self.nested("(", ")", |writer| writer.expression(depth - 1)),
        }
    }

    fn nested(&mut self, opening: &str, closing: &str, inside: impl FnOnce(&mut Self)) {
        self.fill(opening);
        inside(self);
        self.text += closing;
    }
}
