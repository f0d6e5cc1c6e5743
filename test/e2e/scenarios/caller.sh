# shellcheck shell=bash
# The example of a caller gets the outputs through templateRef, and odd keys stay text.
: "${bucket:?}" "${example:?}"

# The pod has a variable of that name, which Kubernetes would put in place of the reference.
odd=$'it\'s a "key" $(AWS_ACCESS_KEY_ID) $$ `id`; a+b%20 \\n é&<>'
upload "$example" "$odd.parquet"

workflow=$(kubectl create --filename workflows/examples/caller.yaml --dry-run=client --output json |
  jq --arg odd "$odd" '.spec.arguments.parameters = [
    {name: "input", value: "s3://lab/\($odd).parquet"}, {name: "output", value: "s3://lab/caller/\($odd)"}]' | create)
ends "$workflow" Succeeded

results=$bucket/caller/$odd
same_as_run "$results" "$example" --top 40 --subset-size 20
received() { query "$workflow" "nodes(\"next\")[0].inputs | values_of | .$1"; }
expect "the parameter results" "$(received results)" "s3://lab/caller/$odd"
expect "the parameter subsets" "$(received subsets)" "$(tail -n +2 "$results/scores.tsv" | wc -l)"
expect "the parameter strata" "$(received strata)" "$(tail -n +2 "$results/strata.tsv" | wc -l)"
