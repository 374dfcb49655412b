import type { Vocabulary } from "./generate";

/**
 * Model-labelled, and written after the thresholds and word lists were fixed. Never tune on these:
 * whoever does must move them to tuning.ts and write new ones.
 */
export const HELD_OUT: Record<string, Vocabulary> = {
  hotels: [
    {
      names: ["Environment", "env", "Env"],
      values: "Production=Prod=PRD, Development=Dev, QA, Staging=STG, Sandbox",
      lookAlikes: "Pre-Production, QA2",
      inNames: 0.6,
    },
    {
      names: ["Application", "App", "application-name"],
      values: `Booking Engine, Housekeeping, Guest WiFi, Point of Sale=POS, Channel Manager=Channel Mgr,
        Rewards, Rate Shopping`,
      lookAlikes: "Bookkeeping, Awards, Rate Shipping",
      inNames: 0.5,
    },
    {
      names: ["Department", "Dept"],
      values:
        "Digital, Operations=Ops, Finance, Human Resources=HR, Sales and Marketing=Sales & Marketing",
      lookAlikes: "Franchise, Sales",
      follows: "Application",
    },
    { names: ["Brand"], values: "Harbour, Summit, Meadow", lookAlikes: "Submit", present: 0.5 },
    { names: ["SnapshotFrequency"], values: "Daily, Weekly", present: 0.3, setsOff: true },
    { names: ["Runtime-Window"], values: "Business, Extended", present: 0.2, setsOff: true },
  ],
  adtech: [
    {
      names: ["env", "environment", "deploy_env"],
      values: "prod=production, stg=staging, dev=development, canary, loadtest=load-test",
      lookAlikes: "prod-us, nonprod",
      inNames: 0.8,
    },
    {
      names: ["service", "service_name", "app"],
      values: `bidder, pixel-collector, attribution, audience-sync, creative-server=creative-srv,
        reporting-api, fraud-detection, budget-pacer`,
      lookAlikes: "builder, contribution, budget-tracer",
      inNames: 0.8,
    },
    {
      names: ["team", "owner_team"],
      values: `exchange, measurement, infrastructure=infra, data-engineering=data-eng,
        machine-learning=ml`,
      lookAlikes: "exchange-eu, data-engines",
      follows: "service",
    },
    { names: ["tier"], values: "frontend, backend, database=db", present: 0.5 },
    { names: ["ops:autoscale"], values: "aggressive, gentle", present: 0.2, setsOff: true },
  ],
  agency: [
    {
      names: ["agency:environment", "agency:env", "Environment"],
      values: "production=prod, test, development=dev, training, integration=int",
      lookAlikes: "preproduction, text",
      inNames: 0.5,
    },
    {
      names: ["agency:system", "system", "system-name"],
      values: `grants, permits, case-management=case-mgmt, records, open-data, inspections,
        identity-and-access-management=iam`,
      lookAlikes: "grains, recorders, open-beta",
      inNames: 0.6,
    },
    {
      names: ["agency:cost-center", "cost-center", "CostCenter"],
      values: "10-220, 10-310, 20-110, 30-400",
      lookAlikes: "102-20, 10-202",
      follows: "agency:system",
    },
    { names: ["agency:impact"], values: "low, moderate, high", present: 0.6 },
    { names: ["agency:patch-cycle"], values: "first, second", present: 0.3, setsOff: true },
    { names: ["agency:ssh-group"], values: "admins, auditors", present: 0.2, setsOff: true },
  ],
  farming: [
    {
      names: ["Stage", "Environment"],
      values: "prod=production, beta, alpha, dev=develop",
      lookAlikes: "beta2, gamma",
      inNames: 0.7,
    },
    {
      names: ["Project", "ProjectName", "Proj"],
      values: `YieldModel, SoilSensors, WeatherIngest, FieldMaps, Irrigation, SeedCatalog=SeedCatalogue,
        FleetTelemetry`,
      lookAlikes: "FieldModel, FeedCatalog, Migration",
      inNames: 0.6,
    },
    {
      names: ["Owner", "OwnedBy"],
      values: "Agronomy, Platform, DataScience, Research=RnD, CustomerSuccess=CustSuccess",
      lookAlikes: "Astronomy, CustomerAccess",
      follows: "Project",
    },
    { names: ["ManagedBy", "Provisioner"], values: "CDK, Terraform=TF, Manual", present: 0.6 },
    { names: ["AutoShutdown"], values: "Yes, No", present: 0.3, setsOff: true },
  ],
  lawfirm: [
    {
      names: ["environment", "env"],
      values: "production=prod, uat=user-acceptance-testing, development=dev, disaster-recovery=dr",
      lookAlikes: "production-old, uat2",
      inNames: 0.6,
    },
    {
      names: ["application", "app", "application_name"],
      values: `document-management=doc-mgmt=dms, time-recording, e-discovery=ediscovery, conflicts,
        client-portal, billing, knowledge-base=kb`,
      lookAlikes: "contracts, time-reporting, filing",
      inNames: 0.6,
    },
    {
      names: ["business-unit", "bu", "practice"],
      values: "litigation, corporate=corp, tax, real-estate, intellectual-property=ip",
      lookAlikes: "mitigation, fax",
      follows: "application",
    },
    { names: ["confidentiality"], values: "privileged, internal, public", present: 0.5 },
    { names: ["legal-hold"], values: "true, false", present: 0.2, setsOff: true },
    { names: ["retention-class"], values: "short, long", present: 0.3, setsOff: true },
  ],
};
