//! The page's menu. It opens on the first.

use serde_json::{Value, json};

const SUMS: &str = r#"// A rule with a degree below 1 describes a mistake.
// Raise the 0.4 to 0.7, and the readings change places.
%token Number = r"[0-9]+";
%precedence "(";
%left "+";
%left "*";

Sum -> Sum "+" Sum
     | Sum "*" Sum
     | Number
     | "(" Sum ")"
     | "(" Sum            [0.6, "unclosed bracket"]
     | "(" Number         [0.4, "stray bracket"]
     | Number "(" Sum ")" [0.8, "missing *"];
"#;

const COMMANDS: &str = r#"// Filler and stray words are skipped, each at its price.
%lexer dynamic;
%ignore_case;
%algebra product;
%keywords Word;
%soft *;
%token Word = r"\w+";
%token Room = "kitchen" | "hall" | "dining room";
%skip r"[\s.,!?]+" | "please"
    | "um" [0.9, "filler"]
    | r"\w+" [0.4, "a stray word"];

Command -> "turn" (State & "the"? "lights" & Place?)
         | "play" Title (Place %prefer 1)?;
State -> "on" | "off";
Place -> "in" "the" Room;
Title -> Word+;
"#;

const LUA: &str = "\
local function greet(name)
  print('Hello, ' .. name)
end
";

pub fn list() -> Value {
    let examples = [
        ("Sums", SUMS, "2 * (3 + 4"),
        ("Loose JSON", flalr_json::GRAMMAR, "{name: 'Ada', \"tags\": [1, 2,]"),
        (
            "English",
            include_str!("../../../grammars/english.flalr"),
            "I saw the man with the telescope.",
        ),
        ("Commands", COMMANDS, "Um, trun the lights off in the dining room."),
        ("Lua", include_str!("../../../grammars/lua.flalr"), LUA),
    ];
    let example = |(name, text, input)| json!({ "name": name, "text": text, "input": input, "typos": text == COMMANDS });
    examples.into_iter().map(example).collect()
}
