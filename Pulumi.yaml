name: tag-policy
description: One stack per AWS account, each kept in line with a mapping
runtime: nodejs
main: examples/account
