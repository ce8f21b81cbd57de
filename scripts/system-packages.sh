#!/bin/sh
# Installs the named system packages if they are missing and we may; otherwise prints the command that does.
set -eu

present() {
    case "$1" in
    pango) .venv/bin/python -c 'import weasyprint' >/dev/null 2>&1 ;;
    chromium) [ -n "${CHROMIUM:-}" ] || command -v chromium || command -v chromium-browser || command -v google-chrome ;;
    libreoffice) command -v soffice ;;
    postgresql) command -v pg_ctl || ls /usr/lib/postgresql/*/bin/pg_ctl 2>/dev/null ;;
    *) command -v "$1" ;;
    esac >/dev/null
}

install_command() {
    if command -v apt-get >/dev/null; then
        case "$1" in
        pango) packages="libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0" ;;
        libreoffice) packages="--no-install-recommends libreoffice-calc-nogui" ;;
        *) packages="$1" ;;
        esac
        echo "apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq $packages"
    elif command -v dnf >/dev/null; then
        echo "dnf install -y $1"
    elif command -v pacman >/dev/null; then
        echo "pacman -S --noconfirm $1"
    elif command -v apk >/dev/null; then
        echo "apk add $1"
    elif command -v brew >/dev/null; then
        echo "brew install $1"
    fi
}

for name in "$@"; do
    present "$name" && continue
    command=$(install_command "$name")
    if [ -z "$command" ]; then
        echo "Girassol needs $name. Install it with your system's package manager." >&2
        exit 1
    elif [ "$(id -u)" = 0 ] || [ "${command%% *}" = brew ]; then
        echo "Installing $name"
        sh -c "$command" >/dev/null
    elif sudo -n true 2>/dev/null; then
        echo "Installing $name"
        sudo -n sh -c "$command" >/dev/null
    else
        echo "Girassol needs $name. Install it, then run make again:" >&2
        echo "    sudo sh -c '$command'" >&2
        exit 1
    fi
done
