copy_tags:
  - sources: [environment]
    destination: env

creator:
  tag: created-by

lookup:
  - file: teams.csv
    by: { Person: "tag:created-by" }
    fill: { team: Team }

sanity:
  - tag_name: env
    remap:
      prd: ["prod.*"]
      dev: ["dev.*"]
