mod type_error {
    flalr_macros::grammar! {
        %token Number = r"[0-9]+";
        Sum: u32 -> l:Sum "+" r:Number => { l + 1 + r.len() as u32 } | n:Number => { n };
    }
}

mod unknown_binding {
    flalr_macros::grammar! {
        Sum: u32 -> left:Sum "+" "1" => { left + right } | "1" => { 1 };
    }
}

fn main() {}
