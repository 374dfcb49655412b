name: organization-tags
description: One mapping for every account in accounts.ts, with a stack per account
runtime: nodejs
