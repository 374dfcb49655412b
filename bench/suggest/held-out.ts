import type { Vocabulary } from "./generate";

/**
 * Model-labelled, and written after the thresholds and word lists were fixed. Never tune on these:
 * whoever does must move them to tuning.ts and write new ones.
 */
export const HELD_OUT: Record<string, Vocabulary> = {
  airline: [
    {
      names: ["Environment", "env", "EnvType"],
      values: "prod=production=prd, preprod=pre-production, integration=int, dev=development",
      lookAlikes: "prod-us, prep, migration, dev3",
      inNames: 0.6,
    },
    {
      names: ["Application", "app"],
      values: `booking, crew-roster, baggage-tracking, loyalty, check-in, fares, lounge-access,
        maintenance=maint, reservations=res, catering, amadeus-link`,
      lookAlikes: "rebooking, royalty, fires, cooking, check-out, crew-router",
      inNames: 0.65,
    },
    {
      names: ["BusinessUnit", "BU"],
      values: "Commercial=Comm, Flight Operations=Flight Ops, Cargo, Ground Services, Digital",
      lookAlikes: "Non-Commercial, Freight Operations",
      follows: "Application",
    },
    { names: ["Hub"], values: "LHR, LGW, JFK, SFO", lookAlikes: "LHE, SJO", present: 0.3 },
  ],
  insurer: [
    {
      names: ["env", "environment", "landscape"],
      values: "production=prod, uat, systest=system-test, development=dev, hotfix",
      lookAlikes: "uat-b, sysint, reproduction, hotfix2",
      inNames: 0.5,
    },
    {
      names: ["service_name", "svc_name"],
      values: `underwriting=uw, quotes, policy_admin=policy_administration, broker_portal, pricing,
        renewals, document_store=doc_store, actuarial, insurance, guidewire`,
      lookAlikes: "reinsurance, quotas, printing, removals, document_score",
      inNames: 0.6,
    },
    {
      names: ["cost_center", "cost_code"],
      values: "FIN-210, FIN-201, OPS-210, IT-7, IT-70",
      lookAlikes: "FIN-120, OPS-211, IT-07",
      follows: "service_name",
    },
    {
      names: ["owner", "owned_by"],
      values: "priya.nair, tom.olsen, michelle, stephen, architecture=arch, helpdesk",
      lookAlikes: "priya.nayar, tom.olson, michele, stephan",
      present: 0.6,
    },
  ],
  telecom: [
    {
      names: ["entorno", "env"],
      values: "producción=prod, desarrollo=des, pruebas, calidad",
      lookAlikes: "preproducción, pruebas2, caridad",
      inNames: 0.5,
    },
    {
      names: ["proyecto", "project"],
      values: `facturación, portal-clientes, cobranzas, fibra-óptica, prepago, mensajería,
        inventario=inv, ventas, red-móvil`,
      lookAlikes: "pospago, rentas, fracturación, red-móvil-5g",
      inNames: 0.5,
    },
    {
      names: ["team", "equipo"],
      values: "core-network=core-net, provisioning, radio-access, oss, bss, infrastructure=infra",
      lookAlikes: "deprovisioning, iss",
      follows: "proyecto",
    },
    { names: ["site"], values: "mad-1, mad-2, bcn-1", lookAlikes: "mad-12", present: 0.4 },
  ],
  startup: [
    {
      names: ["stage", "env", "Environment"],
      values: "prod=production, staging=stage=stg, preview, dev=development, demo",
      lookAlikes: "review, prod-old, memo, staging-eu",
      inNames: 0.8,
    },
    {
      names: ["service", "svc", "microservice"],
      values: `web, graphql, embeddings, inference, webhooks, scheduler, clickhouse, onboarding,
        analytics, feature-flags, postgres=postgresql, emails`,
      lookAlikes: "offboarding, interference, web3, graphiql, postgrest",
      inNames: 0.8,
    },
    {
      names: ["team", "pod"],
      values: "growth, machine-learning=ml, foundations, developer-experience=devex, support",
      follows: "service",
      present: 0.6,
    },
    {
      names: ["customer", "client", "tenant"],
      values: "northwind, contoso, fabrikam, initech, globex, umbrella",
      lookAlikes: "southwind, initrode, intech, globe",
      present: 0.3,
    },
  ],
  factory: [
    {
      names: ["ENVIRONMENT", "ENV"],
      values: "PRD=PROD, QAS=QA, DEV=DEVELOPMENT, SBX=SANDBOX",
      lookAlikes: "PRE, QA2, DEV-X",
      inNames: 0.6,
    },
    {
      names: ["Project Name", "Proj Name"],
      values: `Digital Twin, Predictive Maintenance=Predictive Maint, Supplier Hub, Paint Shop,
        Stamping, Welding, Casting, Warehouse Management=Warehouse Mgmt, Assembly Line A`,
      lookAlikes: "Assembly Line B, Print Shop, Costing, Molding, Supplies Hub, Disassembly",
      inNames: 0.4,
    },
    {
      names: ["Department", "Dept"],
      values: "Manufacturing=Mfg, Procurement=Proc, Logistics, Quality, Engineering=Eng, R&D",
      lookAlikes: "Remanufacturing, Equality",
      follows: "Project Name",
    },
    { names: ["Schedule"], values: "office-hours, always-on, weekdays", lookAlikes: "off-hours" },
  ],
};
