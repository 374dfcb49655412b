import type { Seed } from "../../test/support/moto-seed";

/** A small online shop, after a few years in which everyone tagged as they saw fit. */
export const ACCOUNT: Seed[] = [
  {
    kind: "ec2-instances",
    name: "checkout",
    keyName: "checkout-prod",
    tags: { Name: "checkout-api-1", Enviroment: "Production" },
  },
  {
    kind: "ec2-instances",
    name: "runner",
    state: "stopped",
    tags: { Name: "runner-2", env: "Development", "tmp-migrated": "yes" },
  },
  { kind: "s3-buckets", name: "acme-billing-prod-invoices", tags: { "cost-center": "4410" } },
  {
    kind: "s3-buckets",
    name: "acme-search-staging-index",
    tags: { env: "stg", team: "web", service: "search" },
  },
  { kind: "s3-buckets", name: "acme-scratch", tags: { env: "qa", team: "Analytics" } },
  { kind: "s3-buckets", name: "acme-legal-hold", tags: { "tag-policy": "ignore" } },
  { kind: "rds-clusters", name: "orders", database: "checkout", tags: { Stage: "live" } },
  { kind: "rds-instances", name: "billing-dev", tags: { team: "Payments", service: "invoicing" } },
  { kind: "redshift-clusters", name: "analytics-prod", tags: { env: "prd" } },
  {
    kind: "cloudfront-distributions",
    name: "shop",
    origins: ["storefront.acme.example"],
    tags: { env: "PROD", Owner: "front-end" },
  },
  { kind: "cloudwatch-groups", name: "/ecs/checkout-staging" },
  {
    kind: "elasticbeanstalk-environments",
    name: "storefront-staging",
    application: "storefront",
    tags: { env: "stg", team: "web" },
  },
  { kind: "elasticsearch", name: "search-prod", tags: { env: "prd", Squad: "Web" } },
];
