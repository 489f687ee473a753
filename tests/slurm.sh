#!/usr/bin/env bash
# Build one figure on a throw-away single-node Slurm and locally, and compare the bytes.
# Needs what tests/evaluation/with_slurm.sh needs, and `make .venv/.cluster`.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

if [ "${1:-}" != --inside ]; then
    exec "$root/tests/evaluation/with_slurm.sh" "$0" --inside
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work"/{local,cluster}

build() {
    cd "$work/$1"
    shift
    cp -r "$root"/{src,workflow,config,profiles,Snakefile,environment.yml,resources} .
    timeout 900 "$root/.venv/bin/snakemake" article3_fig03 "$@" --config scale=smoke
}
build local --cores 2
# There is no accounting database, hence squeue in place of sacct.
build cluster --profile workflow/profiles/slurm --slurm-status-command squeue \
    --slurm-init-seconds-before-status-checks 2 --seconds-between-status-checks 2

jobs=$(squeue --states COMPLETED --noheader | wc -l)
[ "$jobs" -gt 0 ]
for folder in results figures; do
    diff --recursive "$work/local/$folder" "$work/cluster/$folder"
done
echo "$jobs Slurm jobs gave the same bytes as the local build."
