# yaml-language-server: $schema=../mapping.schema.json
#
# The tagging standard of a small online shop: every resource says which environment it serves
# (env), who answers for it (team) and what it is part of (service).
#
# Patterns are RE2. They ignore letter case and must match the whole text. A rule fills only a tag
# that is unset, so the first rule to name a tag wins. docs/mapping.md is the reference.

# Defaults for the options, shared by TagPolicy and every command. A flag or an input wins.
settings:
  max_resources: 500 # A larger plan is shown, and then refused.

# 1. The value is already there, under another name.
copy_tags:
  # "move" renames: Environment goes once env holds its value.
  - sources: [env, environment, enviroment]
    destination: env
    move: true
  # These sources stay, since other tools read them.
  - sources: stage
    destination: env
  - sources: [team, owner, squad]
    destination: team
  - sources: [service, app(lication)?, project]
    destination: service

# 2. Another tag gives it away. The source's name is exact, and its value is a pattern.
tags:
  - source: { name: Name, value: ".*(runner|build-?agent).*" }
    destination:
      - { name: team, value: platform }
      - { name: service, value: ci }
  - source: { name: Name, value: ".*\\b(prod|production|staging|dev)\\b.*" }
    destination:
      - { name: env, template: "${1}" }

# 3. The resource's own names give it away. `tag-policy kinds` lists each kind's key elements.
keys:
  # A template fills in the pattern's groups, and sanity then corrects the spelling.
  - pattern: ".*\\b(?P<env>prod|production|staging|stage|dev)\\b.*"
    destination:
      - { name: env, template: "${env}" }
  - pattern: ".*\\b(?P<service>checkout|billing|storefront|search|warehouse)\\b.*"
    destination:
      - { name: service, template: "${service}" }
  - pattern: ".*\\b(checkout|billing)\\b.*"
    destination:
      - { name: team, value: payments }
  - pattern: ".*\\b(storefront|search)\\b.*"
    destination:
      - { name: team, value: web }

# 4. The parent knows: a volume's instance, a database's cluster, a log group's function.
inherit:
  - { name: env, kinds: &children [ebs-volumes, ebs-snapshots, rds-instances, rds-snapshots] }
  - { name: team, kinds: *children }

# 5. The scope knows: unless a rule above says otherwise, a Redshift cluster is the data team's.
assign:
  - kinds: redshift-clusters
    destination:
      - { name: team, value: data }
      - { name: service, value: warehouse }

# 6. Nothing knows. A tag that holds its default counts as unset, so a later run can still fill it.
defaults:
  env: unknown
  team: unknown
  service: unknown

# 7. One spelling for each value, old or new. Values that nothing matches stay, and are reported.
sanity:
  - tag_name: env
    remap:
      prd: [prd, prod.*, live]
      stg: [stg, stag.*, pre-?prod]
      dev: [dev.*, sandbox]
  - tag_name: team
    remap:
      payments: [pay.*, billing]
      web: [web.*, front.?end]
      data: [data.*, analytics]
      platform: [platform.*, infra.*, (dev)?ops, sre]
  - tag_name: service
    remap:
      checkout: check.?out.*
      billing: [billing, invoic.*]
      storefront: [store.?front, shop]
      search: search.*
      warehouse: [warehouse, dwh]
      ci: [ci, builds?]

# 8. Leftovers of a finished migration.
remove:
  - tmp[-_:].*

# Resources that are never written.
exclude:
  - tag: { name: tag-policy, value: ignore }
  - kinds: s3-buckets
    id: cdk-.*-assets-.*

# `tag-policy check` runs these, offline.
examples:
  - name: a misspelt key is renamed, and its value corrected
    kind: ec2-instances
    tags: { Enviroment: Production, Owner: DevOps }
    expected: { env: prd, team: platform, service: unknown, Owner: DevOps }
    absent: Enviroment
  - name: a bucket's name is enough
    kind: s3-buckets
    key_elements: acme-checkout-staging-receipts
    expected: { env: stg, team: payments, service: checkout }
  - name: a tag that someone set beats the name
    kind: s3-buckets
    key_elements: acme-search-prod-index
    tags: { team: data }
    expected: { env: prd, team: data, service: search }
  - name: a volume follows its instance
    kind: ebs-volumes
    parent_tags: { env: prd, team: web }
    expected: { env: prd, team: web }
  - name: a resource can opt out
    kind: ec2-instances
    tags: { tag-policy: ignore, Environment: live }
    expected: { Environment: live }
    absent: env
