import type { Vocabulary } from "./generate";

/** Model-labelled. Thresholds and word lists may be tuned on these. */
export const TUNING: Record<string, Vocabulary> = {
  shop: [
    {
      names: ["env", "environment", "Environment", "stage"],
      values: "prod=production=prd, staging=stg=stage, dev=development, test=tst, qa",
      lookAlikes: "preprod, non-prod, dev2, prod-b, nprod, staging2, text",
      inNames: 0.6,
    },
    {
      names: ["service", "svc"],
      values: `checkout, payments, search, catalog=catalogue, order-management=order-mgmt, api, app,
        batch, audit, notifications=notifs, contracts, image-resizer, mysql`,
      lookAlikes: "patch, audio, contacts, mssql, api2, research, checkin",
      inNames: 0.7,
    },
    {
      names: ["team", "squad"],
      values: "platform, storefront, data-engineering=data-eng, team-a, team-b, security=sec",
      lookAlikes: "team-c, data-science",
      follows: "service",
    },
    {
      names: ["cost-center", "costcentre", "cc"],
      values: "CC-1001, CC-1002, CC-1010, CC-2001",
      lookAlikes: "CC-1011, CC-10010, CC-0101",
      present: 0.5,
    },
    { names: ["exposure"], values: "internal, external", present: 0.3 },
  ],
  media: [
    {
      names: ["Environment", "Env", "env"],
      values: "Production=Prod, Development=Dev, Staging=Stg, Sandbox=sbx, UAT",
      lookAlikes: "PreProduction, Production-DR, SIT, UAT2",
      inNames: 0.5,
    },
    {
      names: ["Application", "App"],
      values: `Transcoder, Video Player, Recommendations=Recs, Kraken, Zephyr, Ingest, Billing,
        Content Gateway=Content GW, Kubernetes=k8s, Grafana`,
      lookAlikes: "Filling, Invest, Video Layer, Kraken2, Transponder",
      inNames: 0.6,
    },
    {
      names: ["Owner", "OwnedBy"],
      values: "maria, jsmith, kristen, daniel, john.lee@example.com, infrastructure=infra",
      lookAlikes: "mario, asmith, kirsten, daniela, joan.lee@example.com",
      present: 0.6,
    },
    {
      names: ["Zone"],
      values: "eu-west-1, eu-west-2, us-east-1a, us-east-1b",
      lookAlikes: "eu-west-3, us-east-1c",
      present: 0.4,
    },
    { names: ["Stage"], values: "build, deploy, verify", present: 0.1 },
    { names: ["Backup"], values: "daily, weekly", present: 0.2 },
  ],
  bank: [
    {
      names: ["environment", "env"],
      values: "prd=prod=production, acc=acceptance, tst=test, dev=development",
      lookAlikes: "pre-prd, prd2, pp",
      inNames: 0.7,
    },
    {
      names: ["project", "proj"],
      values: `ledger, fraud-detection, mortgages, customer-portal=cust-portal, clearing, lending,
        trading, phase-ii, transactions=txns`,
      lookAlikes: "cleaning, landing, tracing, phase-iii, hedger",
      inNames: 0.5,
    },
    {
      names: ["business_unit", "bu"],
      values: "retail, wholesale, treasury, operations=ops, marketing=mktg, finance=fin",
      follows: "project",
    },
    {
      names: ["data_class"],
      values: "confidential, restricted, public",
      lookAlikes: "unrestricted",
    },
    { names: ["version"], values: "1.10, 11.0, 1.1", present: 0.2 },
  ],
};
