//! The reading that fits a type.

use flalr_json::{Error, from_str};
use serde::Deserialize;

#[derive(Debug, Deserialize, PartialEq)]
struct Order {
    item: String,
    count: u32,
}

fn order(item: &str, count: u32) -> Result<Order, Error> {
    Ok(Order { item: item.into(), count })
}

#[test]
fn the_type_chooses_among_readings() {
    assert_eq!(from_str("{item: 007, count: 007}"), order("007", 7));
    assert_eq!(from_str("[1 2]"), Ok([1, 2]));
    assert_eq!(from_str("[0x1F]"), Ok([31]));
    assert_eq!(from_str("[0x1F]"), Ok(["0x1F".to_string()]));
}

#[test]
fn the_type_chooses_among_several_values() {
    let tea = r#"{"item": "tea", "count": 2}"#;
    assert_eq!(from_str(&format!(r#"For {{"user": 1}} I order {tea}."#)), order("tea", 2));
    assert_eq!(from_str(&format!("I order {tea}:\n{{\"done\": true}}")), order("tea", 2));
    assert_eq!(from_str(&format!("{tea}\nOnce more:\n{tea}")), order("tea", 2));

    let both = format!("{tea}\n{}", tea.replace('2', "3"));
    assert_eq!(from_str::<Vec<Order>>(&both).unwrap().len(), 2);
    assert!(from_str::<Order>(&both).unwrap_err().to_string().contains("several"));
}

#[test]
fn nothing_is_bent_to_fit() {
    for text in [r#"{"item": 1, "count": 2}"#, r#"{"item": 1, "count": 2,}"#, "{item: tea}"] {
        assert!(matches!(from_str::<Order>(text), Err(Error::WrongType(_))), "{text}");
    }
    let inside = r#"[{"item": "tea", "count": 2},]"#;
    assert!(matches!(from_str::<Order>(inside), Err(Error::WrongType(_))));
}
