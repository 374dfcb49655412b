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
  hospital: [
    {
      names: ["Env", "Environment", "Tier"],
      values: "Live=Prod, Training=Trn, Validation=Val, Develop=Dev",
      lookAlikes: "Pre-Live, Live2, Draining, NonProd",
      inNames: 0.6,
    },
    {
      names: ["System", "Sys"],
      values: `Patient Portal, Radiology=Rad, Pharmacy=Pharm, Scheduling, Laboratory=Lab, Claims,
        Telehealth, Imaging Archive, Referrals, HL7 Gateway=HL7 GW, Urology`,
      lookAlikes: "Neurology, Patent Portal, Cardiology, Deferrals, HL8 Gateway, Audiology",
      inNames: 0.6,
    },
    {
      names: ["Department", "Dept"],
      values: "Clinical Informatics, Revenue Cycle, Nursing, Research, Administration=Admin",
      lookAlikes: "Non-Clinical Informatics",
      follows: "System",
    },
    { names: ["PHI"], values: "present, absent", present: 0.4 },
  ],
  games: [
    {
      names: ["stage", "env", "environment"],
      values: "production=prod, playtest, certification=cert, dev=development, loadtest",
      lookAlikes: "playtest2, dev-eu, preproduction, roadtest",
      inNames: 0.7,
    },
    {
      names: ["product", "game"],
      values: `ironhold, starfall, moonrider, hexgrid, dune-racer, ironhold-2, valkyra, tidebreak,
        pocket-farm`,
      lookAlikes: "starfell, moonraider, ironhold-3, valkyria, rocket-farm",
      inNames: 0.6,
    },
    {
      names: ["component", "comp"],
      values: `matchmaking=mm, leaderboard, lobby, telemetry, inventory=inv, anti-cheat, chat,
        authentication=auth, store, patcher`,
      lookAlikes: "story, cheat, authorization, matcher, hobby",
      inNames: 0.4,
    },
    { names: ["shard"], values: "na-a, na-b, eu-a, eu-b, ap-1", lookAlikes: "na-c", present: 0.3 },
    { names: ["shared"], values: "studio, publisher", present: 0.1 },
  ],
  freight: [
    {
      names: ["Umgebung", "Environment"],
      values: "Produktion=Prod, Entwicklung=Entw, Abnahme, Schulung, Test",
      lookAlikes: "Vorproduktion, Annahme, Test2",
      inNames: 0.5,
    },
    {
      names: ["Project", "Projekt"],
      values: `Routenplanung, Lager Nord, Lager Süd, Zollabwicklung, Sendungsverfolgung, Fuhrpark,
        Abrechnung, Import, Export`,
      lookAlikes: "Tourenplanung, Anrechnung, Lager Ost, Report",
      inNames: 0.4,
    },
    {
      names: ["CostCenter", "Kostenstelle", "cost_centre"],
      values: "004711, 004712, 047110, K-8800, K-8080",
      lookAlikes: "4711, K-8008, L-8800",
      follows: "Project",
    },
    {
      names: ["Contact"],
      values: "h.meyer, s.schmidt, a.hoffmann, christian, t.becker",
      lookAlikes: "h.meier, s.schmitt, a.hofmann, christina, t.decker",
      present: 0.5,
    },
  ],
  university: [
    {
      names: ["environment", "env", "lifecycle"],
      values: "prod=production=prd, nonprod=nonproduction, sandbox=sbox, teaching",
      lookAlikes: "preprod, sandbox-b, coaching",
      inNames: 0.5,
    },
    {
      names: ["division", "div", "faculty"],
      values: `physics=phys, computer_science=cs, chemistry=chem, economics=econ, library, geology,
        mathematics=maths, linguistics, astronomy, human_resources=hr`,
      lookAlikes: "ecology, agronomy, biochemistry, ergonomics, geography",
      inNames: 0.3,
    },
    {
      names: ["workload"],
      values: "jupyterhub, moodle, slurm, genomics_pipeline, website, timetable, gitlab, archive",
      lookAlikes: "jupyterlab, github, doodle, websites2",
      inNames: 0.7,
    },
    {
      names: ["grant_code"],
      values: "EP/X0123/1, EP/X0132/1, NE/V0456/1, ST/W0789/2",
      lookAlikes: "EP/Y0123/1, ST/W0789/1",
      present: 0.3,
    },
  ],
  utility: [
    {
      names: ["acme:environment", "acme:env"],
      values: "PROD=PRODUCTION, STAGE=STAGING, DEV=DEVELOPMENT, PERF=PERFORMANCE, DR",
      lookAlikes: "PROD-DR, STAGE2, STATE, PERM",
      inNames: 0.6,
    },
    {
      names: ["app-name", "application-name"],
      values: `smart-metering, outage-map, field-service=field-svc, forecasting, tariffs, scada-bridge,
        settlement, customer-accounts=cust-accounts, grid-model, trading-desk`,
      lookAlikes: "smart-watering, outage-app, grid-modem, resettlement, scala-bridge",
      inNames: 0.7,
    },
    {
      names: ["team", "Squad"],
      values: "generation, distribution=dist, networks, retail-north, retail-south, squad-x",
      lookAlikes: "regeneration, squad-y",
      follows: "app-name",
    },
    { names: ["criticality"], values: "high, medium, low", lookAlikes: "higher", present: 0.5 },
  ],
};
