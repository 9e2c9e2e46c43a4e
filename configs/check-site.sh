#!/bin/sh
# A CI step that checks a static site's folder before it is published. No server is needed.
# Usage: check-site.sh FOLDER BASE-URL [JOB-FILE]
# It fails if a rule does, and leaves site-checks.xml for the CI system's test report.
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

sitepath crawl "$1" --base-url "$2" ${3:+--config "$3"} --db "$work/site.db" --quiet
sitepath check ${3:+--config "$3"} --db "$work/site.db" --junit site-checks.xml
