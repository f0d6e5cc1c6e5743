# shellcheck shell=bash
# A step that runs out of memory is tried again with more. One that is killed for another reason keeps what it had.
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
# starts_other_than PID finds the step's process. It asks the system, as the workflow's status comes too late.
starts_other_than() { step=$(pgrep --full '^/sggm-step prepare --input=s3://lab/large.csv ') && [[ $step != "$1" ]]; }
pause=0.02 await starts_other_than none
pause=0.02 await starts_other_than "$step"
kill -KILL "$step"
ends "$workflow" Succeeded
attempts='pods("prepare") | sort_by(.startedAt) | map("\(.inputs | values_of["memory-mib"]) \(.message // .phase)")'
expect "the first attempts" "$(query "$workflow" "$attempts"' | [.[0], .[1], .[2][:3]] | join("; ")')" \
  "112 main: OOMKilled (exit code 137); 224 main: Error (exit code 137); 224"
same_as_run "$bucket/large" "$work/large.csv" "${flags[@]}"
note "$(query "$workflow" "$attempts"' | join("; ")')"

release small --set retries.maxMemoryMiB=64
workflow=$(submit --template small --input s3://lab/large.csv --output s3://lab/small --prepare-memory-mib 48 "${flags[@]}")
ends "$workflow" Failed
cause_of "$workflow" | grep "prepare: out of memory with 64 MiB"
helm uninstall small
