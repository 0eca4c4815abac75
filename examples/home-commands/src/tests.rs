use std::{fs, path::Path, sync::LazyLock};

use serde_json::{Value, json};

use crate::{Recogniser, THRESHOLD};

static SAMPLE: LazyLock<Recogniser> =
    LazyLock::new(|| Recogniser::new(include_str!("../intents.json")).unwrap());

#[track_caller]
fn degree_of(text: &str, intent: &str, slots: Value) -> f64 {
    let reading = SAMPLE.recognise(text).unwrap_or_else(|| panic!("no reading of {text:?}"));
    assert_eq!((reading.intent, Value::from(reading.slots)), (intent, slots), "{text}");
    reading.degree
}

#[test]
fn what_a_template_has_is_correct_input() {
    let (kitchen, den) = ("Kitchen", "Zoë's \"Den\"");
    for (text, intent, slots) in [
        ("Can you turn the Ceiling Fan on, please?", "TurnOn", json!({"name": "fan.ceiling"})),
        ("switch off desk  lamp", "TurnOff", json!({"name": "light.desk"})),
        ("turn the lights off", "TurnOff", json!({"domain": "light"})),
        ("turn on the kitchenlights", "TurnOn", json!({"domain": "light", "area": kitchen})),
        ("light in zoë’s den on", "TurnOn", json!({"domain": "light", "area": den})),
        ("set desk lamp to 5%", "SetBrightness", json!({"name": "light.desk", "brightness": 5.0})),
        ("play Hey Jude in the kitchen.", "Play", json!({"title": "Hey Jude", "area": kitchen})),
        ("play AC/DC in the 1970s", "Play", json!({"title": "AC/DC in the 1970s"})),
        ("what’s the time", "GetTime", json!({})),
    ] {
        assert_eq!(degree_of(text, intent, slots), 1.0, "{text}");
    }
}

#[test]
fn numbers_are_digits_or_words() {
    for (said, number) in [
        ("20.5", 20.5),
        ("-3", -3.0),
        ("zero", 0.0),
        ("minus twelve", -12.0),
        ("twenty-one point five", 21.5),
        ("a hundred and five", 105.0),
        ("twenty seven hundred", 2700.0),
        ("two thousand three hundred forty five", 2345.0),
    ] {
        let text = format!("set the temperature to {said} degrees");
        assert_eq!(degree_of(&text, "SetTemperature", json!({"temperature": number})), 1.0);
    }
}

#[test]
fn filler_typos_and_another_verb_lower_the_degree() {
    for (text, intent, slots) in [
        ("um can you turn uh the desk lamp off", "TurnOff", json!({"name": "light.desk"})),
        ("trun on the kitchn lights", "TurnOn", json!({"domain": "light", "area": "Kitchen"})),
        ("plya hey jude", "Play", json!({"title": "hey jude"})),
        ("flick off the lights", "TurnOff", json!({"domain": "light"})),
    ] {
        let degree = degree_of(text, intent, slots);
        assert!((THRESHOLD..1.0).contains(&degree), "{text}: {degree}");
    }
}

#[test]
fn what_is_no_command_stays_under_the_threshold() {
    let page = "turn off the lights and then ".repeat(1000);
    for text in [
        "",
        " ?! ",
        "please",
        "💡🙂",
        &page,
        &page[..200],
        "my cousin and her band play on fridays",
        "don’t turn off the lights",
        "turn on the front door",
        "set the fan to 5%",
        "set the desk lamp to 150%",
        "set the temperature to 20.3",
        "turn the desk lamp onf",
    ] {
        let reading = SAMPLE.recognise(text).filter(|reading| reading.degree >= THRESHOLD);
        assert_eq!(reading, None, "{text}");
    }
}

#[test]
fn a_faulty_template_names_its_intent_and_place() {
    for (template, fault) in [
        ("turn (on|off", "column 6: this is never closed"),
        ("turn on]", "column 8: this closes nothing"),
        ("(a|b;c)", "column 5: `|` and `;` need brackets of their own"),
        ("é {nome}", "column 3: no list is called `nome`"),
        ("a {name", "column 3: this is never closed"),
        ("<tirn>", "column 1: no rule is called `tirn`"),
        ("a <open>", "column 3, in `<open>`, column 2: this is never closed"),
        ("<loop>", "column 1, in `<loop>`, column 3, in `<loop>`, column 1: this nests too deep"),
        ("{name}", "the list `name`, values[1], column 1: this is never closed"),
        ("(a;b;c;d;e;f;g;h;i;j;k;l;m)", "column 1: more than 12 parts"),
    ] {
        let file = json!({
            "intents": {"Faulty": {"data": [{"sentences": ["fine", template]}]}},
            "expansion_rules": {"open": "a[b", "loop": "a <loop>"},
            "lists": {"name": {"values": ["a", "(b"]}},
        });
        let error = Recogniser::new(&file.to_string()).err().unwrap().to_string();
        assert!(error.starts_with(&format!("Faulty, data[0].sentences[1], {fault}")), "{error}");
    }
}

#[test]
#[ignore = "reads ../shared"]
fn shared_tests_of_home_assistant_are_correct_input() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data/commands");
    let read = |name| fs::read_to_string(folder.join(name)).unwrap();
    let (recogniser, tests) = (Recogniser::new(&read("home.json")).unwrap(), read("tests.jsonl"));
    let fails = |line: &&str| {
        let test: Value = serde_json::from_str(line).unwrap();
        let reading = recogniser.recognise(test["text"].as_str().unwrap()).unwrap();
        assert_eq!(reading.degree, 1.0, "{line}");
        let has = |(name, value): (&String, &Value)| {
            let found = reading.slots.get(name);
            found.is_some_and(|it| it == value || it.is_number() && it.as_f64() == value.as_f64())
        };
        test["intent"] != reading.intent || !test["slots"].as_object().unwrap().iter().all(has)
    };
    let failed: Vec<_> = tests.lines().filter(fails).collect();
    assert!(failed.len() * 100 <= tests.lines().count(), "{failed:#?}");
}
