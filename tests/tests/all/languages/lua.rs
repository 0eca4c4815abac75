use std::{env, path::Path};

use flalr_gen::decode;

use super::{assert_plain, assert_rejected, files_under, only_tree, parser, texts_of};

#[test]
fn programs_are_told_from_near_misses() {
    let lua = parser("lua");
    assert_plain(
        &lua,
        &[
            "",
            "#!/usr/bin/lua\nreturn #t;",
            "local a <const>, b = 0x.8p1, 3. ::top:: goto top",
            "function a.b:c(x, ...) return ... end local function f() end",
            "for i = 1, 2 do break end for k, v in pairs{1, [2] = 3; x = 4,} do end",
            "if a then elseif b then else end while a do end repeat until a ~= ~b",
            "f 'a\\z\n  b' \"\\u{41}\\x41\\65\\\n\" [==[ ]] ]==] :g{}.x[1] = 1 .. 2",
            "--[==[ ]] \n ]==] x = 1 --[ short\n--[= short\n--",
            "ending, iffy = nil, nothing",
        ],
    );
    assert_rejected(
        &lua,
        &[
            "x = 3y = 4",
            "x = 1..2",
            "x = 0x",
            "x = 'a\nb'",
            "x = '\\q'",
            "x = [=[ ]]",
            "x = t[[[a]]]",
            "--[[ never closed",
            "end = 1",
            "localx y",
            "f() = 1",
            "a.b",
            "return 1 x = 2",
        ],
    );
}

#[test]
fn phrases_are_grouped_as_the_manual_says() {
    let lua = parser("lua");
    let texts = |text, symbol| texts_of(&only_tree(&lua, text, text), symbol);
    assert_eq!(texts("a = b\n(f)(1) g()", "Statement"), ["a = b\n(f)(1)", "g()"]);
    assert_eq!(texts("--[[ a ]] f() -- g()", "Statement"), ["f()"]);
    assert_eq!(
        texts("x = -a^b .. c .. d", "Expression"),
        ["-a^b .. c .. d", "-a^b", "a^b", "a", "b", "c .. d", "c", "d"]
    );
}

/// `FLALR_LUA_FILES` may name a further folder, such as that of Lua's own test suite.
#[test]
#[ignore = "needs Debian's luarocks"]
fn every_real_file_has_one_parse() {
    let (lua, mut paths) =
        (parser("lua"), files_under(Path::new("/usr/share/lua/5.1/luarocks"), "lua"));
    assert!(paths.len() > 80);
    paths.extend(
        env::var_os("FLALR_LUA_FILES").iter().flat_map(|it| files_under(it.as_ref(), "lua")),
    );
    for path in paths {
        let (name, text) = (path.display().to_string(), decode::read(&path).unwrap());
        only_tree(&lua, &text, &name);
        assert_eq!(lua.parse(&text).unwrap().gear_changes(), 0, "{name}");
    }
}
