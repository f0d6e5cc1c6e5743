# shellcheck shell=bash
# A step that runs out of memory is tried again with more.
: "${work:?}" "${bucket:?}"

# 20,000 genes by 800 samples are 122 MiB as numbers, which cannot fit into the first 112.
awk 'BEGIN {
  srand(1)
  printf "gene"; for (s = 1; s <= 800; s++) printf ",s%d", s; print ""
  for (g = 1; g <= 20000; g++) {
    printf "g%d", g
    for (s = 1; s <= 800; s++) printf ",%d", (g <= 3 ? s / 8 : 0) + 100 * rand()
    print ""
  }
}' >"$work/large.csv"
upload "$work/large.csv" large.csv

flags=(--genes "g1,g2,g3" --genes-in rows --no-strata)
workflow=$(submit --input s3://lab/large.csv --output s3://lab/large --prepare-memory-mib 112 "${flags[@]}")
ends "$workflow" Succeeded
expect "the first attempt's exit code" "$(query "$workflow" 'pods("prepare")[0].outputs.exitCode')" 137
same_as_run "$bucket/large" "$work/large.csv" "${flags[@]}"
note "$(query "$workflow" 'pods("prepare") | map(.message // .phase) | join("; ")')"
