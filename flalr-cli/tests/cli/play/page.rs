//! The page, used by typing and clicking.

use std::fs;

use serde_json::json;

use super::{
    Server,
    browser::{Browser, END, RIGHT, SELECT_ALL},
};
use crate::support::{Folder, HOSTILE, SUMS};

#[test]
#[ignore = "needs Chromium"]
fn the_views_follow_the_keys() {
    let server = Server::play(&Folder::new(), "");
    let browser = Browser::open(&server);
    browser.sees("texts('h3 span')", json!(["unclosed bracket", "stray bracket"]));
    let duplicate = r#""(" Number [0.7, "raised"]"#;
    browser.press("#grammar-text", &format!("Sum -> {duplicate};"));
    browser.sees("texts('h3 span')", json!(["raised", "unclosed bracket"]));

    browser.press("#input-text", &format!("{SELECT_ALL}2(3 + 4)"));
    browser.sees(
        "[texts('#verdict')[0], marked('warning')]",
        json!(["1 parse, degree 0.8 (tiny mistake)", [duplicate, "2(3 + 4)"]]),
    );
    browser.click(".node[data-span='2 7'] text");
    browser.sees("marked('pointed')", json!(["3 + 4", r#"Sum "+" Sum"#]));

    browser.press("#readings", RIGHT);
    browser.sees("texts('.pieces small').slice(0, 2)", json!(["Number", "("]));
    browser.click("#stacks");
    browser.sees("texts('#story')", json!(["Shifts “2”."]));
    browser.click("#next");
    browser.sees("marked('pointed')", json!(["("]));

    browser.press("#min-degree", END);
    browser.sees("[texts('#verdict')[0], marked('error')]", json!(["rejected", ["("]]));
    browser.press("#grammar-text", "/* é */ Sum -> Missing;");
    browser.sees("marked('error')", json!(["Missing"]));

    browser.click("#example option:nth-child(3)");
    browser.click("#tables");
    browser.sees("texts('iframe').length", json!(1));
    browser.enter_frame();
    browser.sees("texts('#conflicts summary').length", json!(2));
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_follows_the_file_and_text_stays_text() {
    let folder = Folder::with_grammar(SUMS);
    let server = Server::play(&folder, "g.flalr");
    let browser = Browser::open(&server);
    browser.sees("texts('#verdict')", json!(["rejected"]));

    // The page takes keys while this long parse is under way.
    browser.paste("#input-text", &"(1 +\n".repeat(2000));
    browser.press("#input-text", &format!("1{SELECT_ALL}1 + 2"));
    browser.sees("texts('#verdict')", json!(["1 parse, degree 1 (correct)"]));

    fs::write(folder.path("g.flalr"), HOSTILE).unwrap();
    browser.paste("#input-text", r#"</script><script> "\&amp;"#);
    browser.sees("texts('#input .remarks button')", json!(["0.5<img src=x onerror=alert(1)>"]));
    for view in ["#readings", "#tokens", "#forest", "#stacks"] {
        browser.click(view);
        let shown = "[texts('#view')[0].includes('</script><script>'), texts('img, body script')]";
        browser.sees(shown, json!([true, []]));
    }
}
