# Audits a static site in every pipeline, and its links to other hosts in scheduled ones. Copy the
# job into .gitlab-ci.yml. It expects the package that `cpack` makes at tools/sitepath.deb, and a
# build that fills public/.
audit:
  image: debian:12
  # The database holds the answers of other hosts, so that they are not all asked again each night.
  cache:
    key: sitepath-$CI_PIPELINE_SOURCE
    paths: [site.db]
    when: always
  before_script:
    - apt-get update && apt-get install -y ./tools/sitepath.deb hugo
    - hugo --destination public
  script:
    - if [ "$CI_PIPELINE_SOURCE" = schedule ]; then external=--check-external; fi
    - sitepath audit public/ $external --format junit --output audit.xml
  after_script:
    - sitepath audit --format html --output audit.html || test $? -eq 1
  artifacts:
    when: always
    paths: [audit.html]
    reports:
      junit: audit.xml
