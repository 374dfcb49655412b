import type { Vocabulary } from "./generate";

/**
 * Model-labelled, and written after the thresholds and word lists were fixed. Never tune on these:
 * whoever does must move them to tuning.ts and write new ones.
 */
export const HELD_OUT: Record<string, Vocabulary> = {
  shipping: [
    {
      names: ["Environment", "Env", "environment_name"],
      values: "Production=Prod, Acceptance=Acc, Test=Tst, Development=Dev",
      lookAlikes: "Non-Production, Test2",
      inNames: 0.6,
    },
    {
      names: ["Application", "AppName", "app"],
      values: `Vessel Tracking, Berth Planner, Customs Gateway=Customs GW, Crew Roster, Bunkering,
        Container Management=Container Mgmt, Bill of Lading=BoL`,
      lookAlikes: "Vessel Tracing, Birth Planner, Banking",
      inNames: 0.5,
    },
    {
      names: ["BusinessUnit", "BU"],
      values: "Ocean, Terminals, Inland, Information Technology=IT, Procurement",
      lookAlikes: "Finland, Terminal Ops",
      follows: "Application",
    },
    { names: ["Criticality"], values: "High, Medium=Med, Low", present: 0.5 },
    { names: ["BackupPlan"], values: "Gold, Silver, Bronze", present: 0.4, setsOff: true },
    { names: ["DR-Failover"], values: "Warm, Cold", present: 0.2, setsOff: true },
  ],
  museum: [
    {
      names: ["env", "environment"],
      values: "prod=production=live, staging=stage, dev=development, preview",
      lookAlikes: "review, prod2",
      inNames: 0.7,
    },
    {
      names: ["project", "project-name", "proj"],
      values: `ticketing, collections-search, audio-guide, membership, image-server=image-srv,
        digital-asset-management=dam, gift-shop`,
      lookAlikes: "ticketing-v2, mentorship, studio-guide",
      inNames: 0.7,
    },
    {
      names: ["department", "dept"],
      values: "digital, curatorial, education=edu, communications=comms, conservation",
      lookAlikes: "conversation, commercial",
      follows: "project",
    },
    { names: ["funding"], values: "core, grant, donor", lookAlikes: "care", present: 0.5 },
    { names: ["storage-lifecycle"], values: "hot, glacier", present: 0.3, setsOff: true },
  ],
  security: [
    {
      names: ["environment", "env", "stage"],
      values: "production=prod=prd, staging=stg, development=dev, performance=perf, demo",
      lookAlikes: "production-gov, memo",
      inNames: 0.8,
    },
    {
      names: ["service", "svc", "service-name"],
      values: `sensor-ingest, threat-intel=threat-intelligence, rule-engine, detonation,
        customer-console, notification-service=notification-svc, log-search`,
      lookAlikes: "donation, role-engine, blog-search",
      inNames: 0.8,
    },
    {
      names: ["team", "squad"],
      values: "detection, response, site-reliability-engineering=sre, platform, research",
      lookAlikes: "deception, search",
      follows: "service",
    },
    { names: ["data-classification"], values: "restricted, internal, public", present: 0.6 },
    { names: ["log-forwarding"], values: "siem, none", present: 0.3, setsOff: true },
    { names: ["patch-group"], values: "early, late", present: 0.3, setsOff: true },
  ],
  builder: [
    {
      names: ["acme:env", "acme:environment", "Environment"],
      values: "prd=prod, uat, sit, dev=development, sbx=sandbox",
      lookAlikes: "pre, sit2",
      inNames: 0.6,
    },
    {
      names: ["acme:workload", "Workload"],
      values: `SiteDiary, Estimating, PlantHire, DrawingRegister, Payroll, HealthAndSafety,
        SupplierPortal`,
      lookAlikes: "SiteDairy, PlantFire, Patrol",
      inNames: 0.5,
    },
    {
      names: ["acme:cost-code", "CostCode"],
      values: "CC-4100, CC-4200, CC-5150, CC-7000",
      lookAlikes: "CC-4010, CC-5510",
      follows: "acme:workload",
    },
    { names: ["acme:division"], values: "Rail, Highways, Housing", lookAlikes: "Retail, Hosting" },
    { names: ["acme:power-schedule"], values: "Site, Office", present: 0.3, setsOff: true },
    { names: ["acme:tgw-route-table"], values: "Shared, Spoke", present: 0.2, setsOff: true },
  ],
  sports: [
    {
      names: ["Env", "Environment", "Stage"],
      values: "Prod=Production, QA=Quality Assurance, Dev=Develop, Load",
      lookAlikes: "PreProd, Lead",
      inNames: 0.6,
    },
    {
      names: ["Product", "ProductName"],
      values: `live_scores, fantasy, match_centre=match_center, video_highlights, fan_id,
        statistics=stats, season_tickets`,
      lookAlikes: "live_stores, status, patch_centre",
      inNames: 0.7,
    },
    {
      names: ["Owner", "TechOwner"],
      values: "web, mobile, broadcast, data_platform, business_intelligence=bi",
      lookAlikes: "podcast, ai",
      follows: "Product",
    },
    { names: ["CreatedWith"], values: "CloudFormation=CFN, Console, Terraform", present: 0.5 },
    { names: ["MatchDayScaling"], values: "Double, Triple", present: 0.2, setsOff: true },
    { names: ["DeleteAfterSeason"], values: "True, False", present: 0.2, setsOff: true },
  ],
};
