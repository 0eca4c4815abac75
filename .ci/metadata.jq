# Reads `cargo metadata`, and prints each fault of a crate that is to be published.

def version: split(".") | map(tonumber) | (. + [0, 0])[:3];

INDEX(.packages[]; .id) as $packages
| (INDEX(.resolve.nodes[]; .id)
    | map_values([.deps[] | select(any(.dep_kinds[]; .kind != "dev")) | .pkg])) as $needs
| def with_dependencies:
    (. + [$needs[.[]][]] | unique) as $more | if $more == . then . else $more | with_dependencies end;
  $packages[.workspace_members[]]
| select(.publish != [])
| . as $crate
| (("description", "license", "readme", "rust_version", "keywords", "categories")
    | select($crate[.] | length == 0)
    | "\($crate.name) has no \(.)"),
  ($packages[[.id] | with_dependencies[]]
    | select((.rust_version // "0" | version) > ($crate.rust_version // "0" | version))
    | "\($crate.name) says Rust \($crate.rust_version), but \(.name) needs \(.rust_version)")
