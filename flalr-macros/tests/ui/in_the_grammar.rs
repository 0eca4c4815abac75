#![deny(warnings)]

mod undefined_symbol {
    flalr_macros::grammar! {
        Sum -> Sum "+" Nubmer | Number;
        Number -> "1";
    }
}

mod missing_action {
    flalr_macros::grammar! {
        Sum: u32 -> "(" Sum ")" | "1" => { 1 };
    }
}

mod bad_degree {
    flalr_macros::grammar! {
        Sum -> "1" [1.5];
    }
}

mod bad_pattern {
    flalr_macros::grammar! {
        %token Number = r"[0-9";
        Sum -> Number;
    }
}

mod unused_rule {
    flalr_macros::grammar! {
        Sum -> "1";
        Spare -> "2";
    }
}

mod other_table_format {
    flalr_runtime::check_format!(0);
}

fn main() {}
