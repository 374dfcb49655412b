name: organization-tags
description: One mapping for every account of an organization, with a stack per account
runtime: nodejs
