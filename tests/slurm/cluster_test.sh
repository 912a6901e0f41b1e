#!/usr/bin/env bash
# Renders through a real single-node Slurm, which this script starts on loopback with its own folder, key and
# ports. One task is killed on the way, and another is requeued.
# usage: cluster_test.sh BINARY
set -euo pipefail
reel=$(realpath "$1")
PATH=$PATH:/usr/sbin
# The daemons listen on the address of the machine's name. If that is not loopback, they get another name.
read -r address _ < <(getent ahostsv4 "$(hostname)") || address=
if [[ $address != 127.* && $(hostname) != localhost ]]; then
  # shellcheck disable=SC2016  # the inner shell expands it
  exec unshare --uts --map-root-user sh -c 'hostname localhost && exec "$@"' sh "$0" "$reel"
fi
unset "${!SLURM_@}" "${!SBATCH_@}" "${!SQUEUE_@}"
root=$(mktemp -d)
export SLURM_CONF=$root/slurm.conf
started=()

finish() {
  local status=$?
  [ $status = 0 ] || tail -n 20 "$root"/*.log "$root"/*/*.work/*/*.log || true
  if [ ${#started[@]} -gt 0 ]; then
    timeout 5 scancel --me --signal=KILL --full 2>/dev/null || true
    kill "${started[@]}" 2>/dev/null || true
    wait
  fi
  rm -rf "$root"
  exit $status
}
trap finish EXIT

fail() { echo "FAILED: $*" >&2 && exit 1; }
await() {
  local deadline=$((SECONDS + 120))
  until "$@" >/dev/null 2>&1; do
    [ $SECONDS -lt $deadline ] || fail "waited in vain for: $*"
    sleep 0.1
  done
}
start() {
  "$@" >"$root/$1.log" 2>&1 &
  started+=($!)
}
prints() { "${@:2}" | grep -E "$1"; }
checksum() { ffmpeg -v error -nostdin -xerror -i "file:$1" -f md5 -; }

read -r controller_port node_port < <(python3 -c '
import socket
held = [socket.create_server(("127.0.0.1", 0)) for _ in range(2)]
print(*(server.getsockname()[1] for server in held))')
host=$(hostname -s)
mkdir "$root/state" "$root/spool"
# Short-lived credentials let a requeued task start again within seconds.
cat >"$SLURM_CONF" <<EOF
ClusterName=test
SlurmctldHost=$host($address)
SlurmctldPort=$controller_port
SlurmdPort=$node_port
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$root/munge.socket,cred_expire=5
StateSaveLocation=$root/state
SlurmdSpoolDir=$root/spool
SlurmctldPidFile=$root/slurmctld.pid
SlurmdPidFile=$root/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
NodeName=$host NodeAddr=$address CPUs=3
PartitionName=test Nodes=ALL Default=YES
EOF
mungekey --create --keyfile "$root/munge.key"
start munged --foreground --force --key-file "$root/munge.key" --socket "$root/munge.socket" \
  --pid-file "$root/munge.pid" --seed-file "$root/munge.seed"
await test -S "$root/munge.socket"
start slurmctld -D
start slurmd -D
await prints '^idle$' sinfo --noheader --format=%T

mkdir "$root/it's 100% \$(mine)"
cd "$root/it's 100% \$(mine)"
cat >scene.yaml <<EOF
fractal: julia
zoom: 1.5
iterations: 300
quality: {samples: 64}
video: {size: 160x90, fps: 2, crf: 0}
keyframes: [{time: 150, c: [-0.4, 0.6]}]
EOF
# shellcheck disable=SC2016  # it must stay text
title='$(touch made) `touch made`; "é"'
job=(scene.yaml --set "title='$title'")
"$reel" render "${job[@]}" -o whole.mp4 --quiet

"$reel" submit "${job[@]}" -o out.mp4 --parts 3 --wait -- --cpus-per-task=1 --comment=passed-on \
  >"$root/submit.log" 2>&1 &
submission=$!
started+=("$submission")
await grep 'join: Slurm job' "$root/submit.log"
array=$(sed -n 's/^parts: Slurm job //p' "$root/submit.log")
prints passed-on squeue --format=%k --jobs="$array" >/dev/null || fail "sbatch did not get the user's option"

# Holds a task still, as soon as it has kept a segment, and prints its process.
freeze() {
  await prints "part $1/3: [1-9].*%\), running" "$reel" status out.mp4
  local id process
  id=$(squeue --noheader --format=%A --jobs="${array}_$1")
  for process in $(scontrol listpids "$id" | awk 'NR > 1 { print $1 }'); do
    [ "/proc/$process/exe" -ef "$reel" ] && kill -STOP "$process" && echo "$process" && return
  done
  fail "task $1 ended before it could be stopped"
}
killed=$(freeze 1)
requeued=$(freeze 2)
# Success removes the logs, so they are held by links.
ln out.mp4.work/*/part-[12]-of-3.log "$root"
kill -KILL "$killed"
scontrol requeue "${array}_2"
kill -CONT "$requeued" 2>/dev/null || true

wait "$submission" || fail "submit --wait failed"
for part in 1 2; do
  grep -q Resuming "$root/part-$part-of-3.log" || fail "part $part did not resume"
done
[ "$(checksum out.mp4)" = "$(checksum whole.mp4)" ] || fail "the movie differs from that of a single run"
[ "$(ffprobe -v error -show_entries format_tags=title -of default=nw=1:nk=1 out.mp4)" = "$title" ] ||
  fail "the title changed"
[ "$(echo *)" = "out.mp4 scene.yaml whole.mp4" ] || fail "files are left over: $(echo *)"
echo "passed"
