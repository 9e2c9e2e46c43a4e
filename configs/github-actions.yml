# Audits a static site on every push and pull request. Copy it to .github/workflows/audit.yml.
# It expects the package that `cpack` makes at tools/sitepath.deb, and a build that fills public/.
name: Audit the site
on: [push, pull_request]

jobs:
  audit:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - uses: actions/checkout@v4
      - name: Install sitepath and the site's generator
        run: apt-get update && apt-get install -y ./tools/sitepath.deb hugo
      - name: Build the site
        run: hugo --destination public
      - name: Audit
        run: sitepath audit public/ --format github
      # These steps run after a failed audit too. The second command judges the crawl that the
      # first one made, and exits with 1 for the same errors.
      - name: Write the report
        if: always()
        run: sitepath audit --format html --output audit.html || test $? -eq 1
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: audit
          path: audit.html
