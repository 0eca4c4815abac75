%start Value
%%
Value: "null" | "true" | "false" | "Number" | "Text" | "[" "]" | "[" Elements "]" | "{" "}" | "{" Members "}";
Elements: Value | Elements "," Value;
Members: "Text" ":" Value | Members "," "Text" ":" Value;
