-- A made-up check of existing sewers as format 2 saves it, less its styles and spatial indexes.
PRAGMA application_id = 1196444487;
PRAGMA user_version = 10200;
BEGIN TRANSACTION;
CREATE TABLE "buildings" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom POINT, "id" MEDIUMINT, "src_id" TEXT, "persons" REAL, "system" TEXT, "node" MEDIUMINT, "zone" MEDIUMINT, "reason" TEXT, "device" MEDIUMINT, "ground_m" REAL, "retain_h" REAL, "onsite" TEXT, "certainty" REAL, "tee_m" REAL, "on_plots" REAL, "existing" MEDIUMINT);
INSERT INTO "buildings" VALUES(1,X'47500001840800000101000000000000005017214100000000702C1041',1,'1',5.0,'gravity',2,NULL,NULL,NULL,100.98,0.0,NULL,NULL,0.0,NULL,1);
INSERT INTO "buildings" VALUES(2,X'47500001840800000101000000000000005017214100000000D02C1041',2,'2',5.0,'gravity',2,NULL,NULL,NULL,101.22,0.0,NULL,NULL,0.0,NULL,1);
INSERT INTO "buildings" VALUES(3,X'4750000184080000010100000000000000A017214100000000702C1041',3,'3',5.0,'gravity',1,NULL,NULL,NULL,101.78,0.1,NULL,NULL,0.0,NULL,1);
INSERT INTO "buildings" VALUES(4,X'4750000184080000010100000000000000A017214100000000D02C1041',4,'4',5.0,'gravity',1,NULL,NULL,NULL,102.02,0.1,NULL,NULL,0.0,NULL,1);
INSERT INTO "buildings" VALUES(5,X'4750000184080000010100000000000000B017214100000000B82D1041',5,'35',6.0,'gravity',1,NULL,NULL,NULL,102.76,0.1,NULL,NULL,0.0,NULL,1);
INSERT INTO "buildings" VALUES(6,X'4750000184080000010100000000000000B017214100000000A82E1041',6,'36',6.0,'gravity',1,NULL,NULL,NULL,103.36,0.1,NULL,NULL,0.0,NULL,1);
INSERT INTO "buildings" VALUES(7,X'47500001840800000101000000000000000418214100000000702C1041',7,'5',5.0,'gravity',3,NULL,NULL,NULL,102.78,0.2,NULL,NULL,0.0,NULL,1);
INSERT INTO "buildings" VALUES(8,X'47500001840800000101000000000000000418214100000000D02C1041',8,'6',5.0,'gravity',3,NULL,NULL,NULL,103.02,0.2,NULL,NULL,0.0,NULL,1);
INSERT INTO "buildings" VALUES(9,X'47500001840800000101000000000000002818214100000000382B1041',9,'39',4.0,'gravity',3,NULL,NULL,NULL,99.06,0.2,NULL,NULL,0.0,NULL,1);
INSERT INTO "buildings" VALUES(10,X'47500001840800000101000000000000005818214100000000C02A1041',10,'40',4.0,'gravity',3,NULL,NULL,NULL,97.44,0.2,NULL,NULL,0.0,NULL,1);
INSERT INTO "buildings" VALUES(11,X'47500001840800000101000000000000007C18214100000000702C1041',11,'7',5.0,'gravity',3,NULL,NULL,NULL,103.98,0.2,NULL,NULL,0.0,NULL,1);
INSERT INTO "buildings" VALUES(12,X'47500001840800000101000000000000007C18214100000000D02C1041',12,'8',5.0,'gravity',3,NULL,NULL,NULL,104.22,0.2,NULL,NULL,0.0,NULL,1);
INSERT INTO "buildings" VALUES(13,X'4750000184080000010100000000000000D018214100000000B82D1041',13,'37',6.0,'gravity',3,NULL,NULL,NULL,105.64,0.2,NULL,NULL,0.0,NULL,1);
INSERT INTO "buildings" VALUES(14,X'4750000184080000010100000000000000D018214100000000A82E1041',14,'38',6.0,'gravity',3,NULL,NULL,NULL,106.24,0.2,NULL,NULL,0.0,NULL,1);
INSERT INTO "buildings" VALUES(15,X'4750000184080000010100000000000000F418214100000000702C1041',15,'9',5.0,'gravity',3,NULL,NULL,NULL,105.18,0.2,NULL,NULL,0.0,NULL,1);
INSERT INTO "buildings" VALUES(16,X'4750000184080000010100000000000000F418214100000000D02C1041',16,'10',5.0,'gravity',3,NULL,NULL,NULL,105.42,0.2,NULL,NULL,0.0,NULL,1);
INSERT INTO "buildings" VALUES(17,X'4750000184080000010100000000000000D41A214100000000702C1041',17,'11',4.0,'skipped',NULL,NULL,'It is more than 200 m from a pipe.',NULL,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "buildings" VALUES(18,X'4750000184080000010100000000000000D41A214100000000D02C1041',18,'12',4.0,'skipped',NULL,NULL,'It is more than 200 m from a pipe.',NULL,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "buildings" VALUES(19,X'4750000184080000010100000000000000E81A214100000000702C1041',19,'13',4.0,'skipped',NULL,NULL,'It is more than 200 m from a pipe.',NULL,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "buildings" VALUES(20,X'4750000184080000010100000000000000E81A214100000000D02C1041',20,'14',4.0,'skipped',NULL,NULL,'It is more than 200 m from a pipe.',NULL,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "buildings" VALUES(21,X'4750000184080000010100000000000000FC1A214100000000702C1041',21,'15',4.0,'skipped',NULL,NULL,'It is more than 200 m from a pipe.',NULL,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "buildings" VALUES(22,X'4750000184080000010100000000000000FC1A214100000000D02C1041',22,'16',4.0,'skipped',NULL,NULL,'It is more than 200 m from a pipe.',NULL,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "buildings" VALUES(23,X'4750000184080000010100000000000000101B214100000000702C1041',23,'17',4.0,'skipped',NULL,NULL,'It is more than 200 m from a pipe.',NULL,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "buildings" VALUES(24,X'4750000184080000010100000000000000101B214100000000D02C1041',24,'18',4.0,'skipped',NULL,NULL,'It is more than 200 m from a pipe.',NULL,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "buildings" VALUES(25,X'4750000184080000010100000000000000241B214100000000702C1041',25,'19',4.0,'skipped',NULL,NULL,'It is more than 200 m from a pipe.',NULL,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "buildings" VALUES(26,X'4750000184080000010100000000000000241B214100000000D02C1041',26,'20',4.0,'skipped',NULL,NULL,'It is more than 200 m from a pipe.',NULL,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "buildings" VALUES(27,X'4750000184080000010100000000000000381B214100000000702C1041',27,'21',4.0,'skipped',NULL,NULL,'It is more than 200 m from a pipe.',NULL,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "buildings" VALUES(28,X'4750000184080000010100000000000000381B214100000000D02C1041',28,'22',4.0,'skipped',NULL,NULL,'It is more than 200 m from a pipe.',NULL,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "buildings" VALUES(29,X'47500001840800000101000000000000004C1B214100000000702C1041',29,'23',4.0,'skipped',NULL,NULL,'It is more than 200 m from a pipe.',NULL,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "buildings" VALUES(30,X'47500001840800000101000000000000004C1B214100000000D02C1041',30,'24',4.0,'skipped',NULL,NULL,'It is more than 200 m from a pipe.',NULL,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "buildings" VALUES(31,X'4750000184080000010100000000000000601B214100000000702C1041',31,'25',4.0,'skipped',NULL,NULL,'It is more than 200 m from a pipe.',NULL,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "buildings" VALUES(32,X'4750000184080000010100000000000000601B214100000000D02C1041',32,'26',4.0,'skipped',NULL,NULL,'It is more than 200 m from a pipe.',NULL,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "buildings" VALUES(33,X'4750000184080000010100000000000000741B214100000000702C1041',33,'27',4.0,'skipped',NULL,NULL,'It is more than 200 m from a pipe.',NULL,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "buildings" VALUES(34,X'4750000184080000010100000000000000741B214100000000D02C1041',34,'28',4.0,'skipped',NULL,NULL,'It is more than 200 m from a pipe.',NULL,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "buildings" VALUES(35,X'4750000184080000010100000000000000881B214100000000702C1041',35,'29',4.0,'skipped',NULL,NULL,'It is more than 200 m from a pipe.',NULL,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "buildings" VALUES(36,X'4750000184080000010100000000000000881B214100000000D02C1041',36,'30',4.0,'skipped',NULL,NULL,'It is more than 200 m from a pipe.',NULL,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "buildings" VALUES(37,X'47500001840800000101000000000000009C1B214100000000702C1041',37,'31',4.0,'skipped',NULL,NULL,'It is more than 200 m from a pipe.',NULL,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "buildings" VALUES(38,X'47500001840800000101000000000000009C1B214100000000D02C1041',38,'32',4.0,'skipped',NULL,NULL,'It is more than 200 m from a pipe.',NULL,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "buildings" VALUES(39,X'4750000184080000010100000000000000B01B214100000000702C1041',39,'33',4.0,'skipped',NULL,NULL,'It is more than 200 m from a pipe.',NULL,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "buildings" VALUES(40,X'4750000184080000010100000000000000B01B214100000000D02C1041',40,'34',4.0,'skipped',NULL,NULL,'It is more than 200 m from a pipe.',NULL,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "buildings" VALUES(41,X'4750000184080000010100000000000000BA1B21410000000068371041',41,'42',3.0,'skipped',NULL,NULL,'It is more than 200 m from a pipe.',NULL,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "buildings" VALUES(42,X'4750000184080000010100000000000000F61B214100000000A8331041',42,'41',3.0,'skipped',NULL,NULL,'It is more than 200 m from a pipe.',NULL,NULL,NULL,NULL,NULL,NULL,NULL,0);
CREATE TABLE "choice_catchments" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom POLYGON, "runoff" REAL);
CREATE TABLE "choice_inflows" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom POINT, "flow_ls" REAL);
CREATE TABLE "choice_no_go" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom POLYGON);
CREATE TABLE "choice_no_onsite" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom POLYGON);
CREATE TABLE "choice_plant_sites" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom POINT);
CREATE TABLE "choice_routes" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom LINESTRING, "action" TEXT);
CREATE TABLE "choice_vacuum_stations" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom POINT);
CREATE TABLE "choice_zones" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom POLYGON, "system" TEXT);
CREATE TABLE "comparison" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, "variant" TEXT, "buildings" MEDIUMINT, "persons" REAL, "sewered" MEDIUMINT, "length_m" REAL, "stations" MEDIUMINT, "capex" REAL, "annual" REAL, "per_person" REAL, "kwh_year" REAL, "errors" MEDIUMINT, "as_named" MEDIUMINT, "plants" MEDIUMINT, "rough" MEDIUMINT, "pers_km" REAL);
INSERT INTO "comparison" VALUES(1,'checked',16,82.0,16,160.0,0,211861.13,15244.22,185.91,0.0,0,NULL,1,0,512.5);
CREATE TABLE "connections" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom LINESTRING, "id" MEDIUMINT, "node" MEDIUMINT, "length_m" REAL, "od_mm" REAL, "cost" REAL, "system" TEXT, "device" MEDIUMINT, "building" MEDIUMINT, "joins" MEDIUMINT, "onward_m" REAL);
INSERT INTO "connections" VALUES(1,X'4750000184080000010200000002000000000000005017214100000000702C1041000000006417214100000000A02C1041',1,2,15.62,160.0,2030.66,'gravity',NULL,1,NULL,0.0);
INSERT INTO "connections" VALUES(2,X'4750000184080000010200000002000000000000005017214100000000D02C1041000000006417214100000000A02C1041',2,2,15.62,160.0,2030.66,'gravity',NULL,2,NULL,0.0);
INSERT INTO "connections" VALUES(3,X'475000018408000001020000000200000000000000A017214100000000702C104100000000C817214100000000A02C1041',3,1,23.324,160.0,3032.09,'gravity',NULL,3,NULL,0.0);
INSERT INTO "connections" VALUES(4,X'475000018408000001020000000200000000000000A017214100000000D02C104100000000C817214100000000A02C1041',4,1,23.324,160.0,3032.09,'gravity',NULL,4,NULL,0.0);
INSERT INTO "connections" VALUES(5,X'475000018408000001020000000200000000000000B017214100000000B82D104100000000C817214100000000A02C1041',5,1,71.021,160.0,9232.75,'gravity',NULL,5,NULL,0.0);
INSERT INTO "connections" VALUES(6,X'475000018408000001020000000200000000000000B017214100000000A82E104100000000C817214100000000A02C1041',6,1,130.553,160.0,16971.85,'gravity',NULL,6,NULL,0.0);
INSERT INTO "connections" VALUES(7,X'4750000184080000010200000002000000000000000418214100000000702C1041000000004018214100000000A02C1041',7,3,32.311,160.0,4200.43,'gravity',NULL,7,NULL,0.0);
INSERT INTO "connections" VALUES(8,X'4750000184080000010200000002000000000000000418214100000000D02C1041000000004018214100000000A02C1041',8,3,32.311,160.0,4200.43,'gravity',NULL,8,NULL,0.0);
INSERT INTO "connections" VALUES(9,X'4750000184080000010200000002000000000000002818214100000000382B1041000000004018214100000000A02C1041',9,3,90.796,160.0,11803.54,'gravity',NULL,9,NULL,0.0);
INSERT INTO "connections" VALUES(10,X'4750000184080000010200000002000000000000005818214100000000C02A1041000000004018214100000000A02C1041',10,3,120.599,160.0,15677.81,'gravity',NULL,10,NULL,0.0);
INSERT INTO "connections" VALUES(11,X'4750000184080000010200000002000000000000007C18214100000000702C1041000000004018214100000000A02C1041',11,3,32.311,160.0,4200.43,'gravity',NULL,11,NULL,0.0);
INSERT INTO "connections" VALUES(12,X'4750000184080000010200000002000000000000007C18214100000000D02C1041000000004018214100000000A02C1041',12,3,32.311,160.0,4200.43,'gravity',NULL,12,NULL,0.0);
INSERT INTO "connections" VALUES(13,X'475000018408000001020000000200000000000000D018214100000000B82D1041000000004018214100000000A02C1041',13,3,100.419,160.0,13054.49,'gravity',NULL,13,NULL,0.0);
INSERT INTO "connections" VALUES(14,X'475000018408000001020000000200000000000000D018214100000000A82E1041000000004018214100000000A02C1041',14,3,148.607,160.0,19318.89,'gravity',NULL,14,NULL,0.0);
INSERT INTO "connections" VALUES(15,X'475000018408000001020000000200000000000000F418214100000000702C1041000000004018214100000000A02C1041',15,3,90.796,160.0,11803.54,'gravity',NULL,15,NULL,0.0);
INSERT INTO "connections" VALUES(16,X'475000018408000001020000000200000000000000F418214100000000D02C1041000000004018214100000000A02C1041',16,3,90.796,160.0,11803.54,'gravity',NULL,16,NULL,0.0);
CREATE TABLE "crossings" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom POINT, "id" MEDIUMINT, "pipe" MEDIUMINT, "building" MEDIUMINT, "kind" TEXT, "length_m" REAL, "cover_m" REAL, "cost" REAL, "from_share" REAL, "to_share" REAL, "enters" MEDIUMINT);
CREATE TABLE "devices" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom POINT, "id" MEDIUMINT, "node" MEDIUMINT, "kind" TEXT, "ground_m" REAL, "flow_ls" REAL, "head_m" REAL, "head_max" REAL, "volume_m3" REAL, "kwh_year" REAL, "cost" REAL, "model" TEXT, "units" MEDIUMINT, "persons" REAL, "conn_mm" REAL, "work_m3" REAL, "balance_m3" REAL, "reserve_m3" REAL, "head_ver" REAL, "blocked" REAL, "kwh_states" REAL);
CREATE TABLE "easements" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom LINESTRING, "id" MEDIUMINT, "pipe" MEDIUMINT, "plot" TEXT, "length_m" REAL, "cost" REAL, "from_share" REAL, "to_share" REAL);
CREATE TABLE "finance" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, "kind" TEXT, "public" REAL, "private" REAL, "total" REAL);
INSERT INTO "finance" VALUES(1,'works',102586.23,109274.9,211861.13);
INSERT INTO "finance" VALUES(2,'design',8206.9,8741.99,16948.89);
INSERT INTO "finance" VALUES(3,'contingency',10258.62,10927.49,21186.11);
INSERT INTO "finance" VALUES(4,'vat',25420.87,27078.32,52499.19);
INSERT INTO "finance" VALUES(5,'investment',146472.62,156022.7,302495.32);
INSERT INTO "finance" VALUES(6,'grant',0.0,0.0,0.0);
INSERT INTO "finance" VALUES(7,'own_funds',146472.62,156022.7,302495.32);
INSERT INTO "finance" VALUES(8,'running',6385.44,0.0,6385.44);
CREATE TABLE "findings" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom POINT, "severity" TEXT, "code" TEXT, "layer" TEXT, "feature" MEDIUMINT, "message" TEXT, "remedy" TEXT, "of_input" MEDIUMINT);
INSERT INTO "findings" VALUES(1,X'47500001840800000101000000000000000017214100000000A02C1041','warning','set_aside',NULL,NULL,'network (existing.gpkg), feature D1: It is a storm sewer.','The layer “Set aside” has them.',1);
INSERT INTO "findings" VALUES(2,X'4750000184080000010100000000000000D41A214100000000702C1041','warning','skipped','buildings',17,'It is more than 200 m from a pipe.','Mend the input, draw a route to it, or plan on-site treatment.',0);
INSERT INTO "findings" VALUES(3,X'4750000184080000010100000000000000D41A214100000000D02C1041','warning','skipped','buildings',18,'It is more than 200 m from a pipe.','Mend the input, draw a route to it, or plan on-site treatment.',0);
INSERT INTO "findings" VALUES(4,X'4750000184080000010100000000000000E81A214100000000702C1041','warning','skipped','buildings',19,'It is more than 200 m from a pipe.','Mend the input, draw a route to it, or plan on-site treatment.',0);
INSERT INTO "findings" VALUES(5,X'4750000184080000010100000000000000E81A214100000000D02C1041','warning','skipped','buildings',20,'It is more than 200 m from a pipe.','Mend the input, draw a route to it, or plan on-site treatment.',0);
INSERT INTO "findings" VALUES(6,X'4750000184080000010100000000000000FC1A214100000000702C1041','warning','skipped','buildings',21,'It is more than 200 m from a pipe.','Mend the input, draw a route to it, or plan on-site treatment.',0);
INSERT INTO "findings" VALUES(7,X'4750000184080000010100000000000000FC1A214100000000D02C1041','warning','skipped','buildings',22,'It is more than 200 m from a pipe.','Mend the input, draw a route to it, or plan on-site treatment.',0);
INSERT INTO "findings" VALUES(8,X'4750000184080000010100000000000000101B214100000000702C1041','warning','skipped','buildings',23,'It is more than 200 m from a pipe.','Mend the input, draw a route to it, or plan on-site treatment.',0);
INSERT INTO "findings" VALUES(9,X'4750000184080000010100000000000000101B214100000000D02C1041','warning','skipped','buildings',24,'It is more than 200 m from a pipe.','Mend the input, draw a route to it, or plan on-site treatment.',0);
INSERT INTO "findings" VALUES(10,X'4750000184080000010100000000000000241B214100000000702C1041','warning','skipped','buildings',25,'It is more than 200 m from a pipe.','Mend the input, draw a route to it, or plan on-site treatment.',0);
INSERT INTO "findings" VALUES(11,X'4750000184080000010100000000000000241B214100000000D02C1041','warning','skipped','buildings',26,'It is more than 200 m from a pipe.','Mend the input, draw a route to it, or plan on-site treatment.',0);
INSERT INTO "findings" VALUES(12,X'4750000184080000010100000000000000381B214100000000702C1041','warning','skipped','buildings',27,'It is more than 200 m from a pipe.','Mend the input, draw a route to it, or plan on-site treatment.',0);
INSERT INTO "findings" VALUES(13,X'4750000184080000010100000000000000381B214100000000D02C1041','warning','skipped','buildings',28,'It is more than 200 m from a pipe.','Mend the input, draw a route to it, or plan on-site treatment.',0);
INSERT INTO "findings" VALUES(14,X'47500001840800000101000000000000004C1B214100000000702C1041','warning','skipped','buildings',29,'It is more than 200 m from a pipe.','Mend the input, draw a route to it, or plan on-site treatment.',0);
INSERT INTO "findings" VALUES(15,X'47500001840800000101000000000000004C1B214100000000D02C1041','warning','skipped','buildings',30,'It is more than 200 m from a pipe.','Mend the input, draw a route to it, or plan on-site treatment.',0);
INSERT INTO "findings" VALUES(16,X'4750000184080000010100000000000000601B214100000000702C1041','warning','skipped','buildings',31,'It is more than 200 m from a pipe.','Mend the input, draw a route to it, or plan on-site treatment.',0);
INSERT INTO "findings" VALUES(17,X'4750000184080000010100000000000000601B214100000000D02C1041','warning','skipped','buildings',32,'It is more than 200 m from a pipe.','Mend the input, draw a route to it, or plan on-site treatment.',0);
INSERT INTO "findings" VALUES(18,X'4750000184080000010100000000000000741B214100000000702C1041','warning','skipped','buildings',33,'It is more than 200 m from a pipe.','Mend the input, draw a route to it, or plan on-site treatment.',0);
INSERT INTO "findings" VALUES(19,X'4750000184080000010100000000000000741B214100000000D02C1041','warning','skipped','buildings',34,'It is more than 200 m from a pipe.','Mend the input, draw a route to it, or plan on-site treatment.',0);
INSERT INTO "findings" VALUES(20,X'4750000184080000010100000000000000881B214100000000702C1041','warning','skipped','buildings',35,'It is more than 200 m from a pipe.','Mend the input, draw a route to it, or plan on-site treatment.',0);
INSERT INTO "findings" VALUES(21,X'4750000184080000010100000000000000881B214100000000D02C1041','warning','skipped','buildings',36,'It is more than 200 m from a pipe.','Mend the input, draw a route to it, or plan on-site treatment.',0);
INSERT INTO "findings" VALUES(22,X'47500001840800000101000000000000009C1B214100000000702C1041','warning','skipped','buildings',37,'It is more than 200 m from a pipe.','Mend the input, draw a route to it, or plan on-site treatment.',0);
INSERT INTO "findings" VALUES(23,X'47500001840800000101000000000000009C1B214100000000D02C1041','warning','skipped','buildings',38,'It is more than 200 m from a pipe.','Mend the input, draw a route to it, or plan on-site treatment.',0);
INSERT INTO "findings" VALUES(24,X'4750000184080000010100000000000000B01B214100000000702C1041','warning','skipped','buildings',39,'It is more than 200 m from a pipe.','Mend the input, draw a route to it, or plan on-site treatment.',0);
INSERT INTO "findings" VALUES(25,X'4750000184080000010100000000000000B01B214100000000D02C1041','warning','skipped','buildings',40,'It is more than 200 m from a pipe.','Mend the input, draw a route to it, or plan on-site treatment.',0);
INSERT INTO "findings" VALUES(26,X'4750000184080000010100000000000000BA1B21410000000068371041','warning','skipped','buildings',41,'It is more than 200 m from a pipe.','Mend the input, draw a route to it, or plan on-site treatment.',0);
INSERT INTO "findings" VALUES(27,X'4750000184080000010100000000000000F61B214100000000A8331041','warning','skipped','buildings',42,'It is more than 200 m from a pipe.','Mend the input, draw a route to it, or plan on-site treatment.',0);
INSERT INTO "findings" VALUES(28,X'47500001840800000101000000000000000017214100000000A02C1041','info','fields_read',NULL,NULL,'network (existing.gpkg) was read with: id=id; diameter=diameter; invert_up=invert_up; invert_dn=invert_dn; kind=kind.','To correct that, give a field its role: with --field ROLE=NAME, or under Fields in the dock.',1);
INSERT INTO "findings" VALUES(29,X'47500001840800000101000000000000000017214100000000A02C1041','info','prices_assumed',NULL,NULL,'Prices from the price book (Netherlands), and not from quotes: 63. With no source: 48.','Give a price list of your own.',0);
CREATE TABLE gpkg_contents (table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
    description TEXT DEFAULT '', last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
    min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
INSERT INTO "gpkg_contents" VALUES('layer_styles','attributes','layer_styles','','2026-12-21T18:50:13.808Z',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "gpkg_contents" VALUES('pipes','features','pipes','','2026-12-21T18:50:13.809Z',560000.0,265000.0,560160.0,265000.0,2180);
INSERT INTO "gpkg_contents" VALUES('nodes','features','nodes','','2026-12-21T18:50:13.825Z',560000.0,265000.0,560160.0,265000.0,2180);
INSERT INTO "gpkg_contents" VALUES('buildings','features','buildings','','2026-12-21T18:50:13.828Z',560040.0,264880.0,560635.0,265690.0,2180);
INSERT INTO "gpkg_contents" VALUES('connections','features','connections','','2026-12-21T18:50:13.830Z',560040.0,264880.0,560250.0,265130.0,2180);
INSERT INTO "gpkg_contents" VALUES('devices','features','devices','','2026-12-21T18:50:13.831Z',NULL,NULL,NULL,NULL,2180);
INSERT INTO "gpkg_contents" VALUES('stations','features','stations','','2026-12-21T18:50:13.833Z',NULL,NULL,NULL,NULL,2180);
INSERT INTO "gpkg_contents" VALUES('plants','features','plants','','2026-12-21T18:50:13.834Z',560000.0,265000.0,560000.0,265000.0,2180);
INSERT INTO "gpkg_contents" VALUES('crossings','features','crossings','','2026-12-21T18:50:13.836Z',NULL,NULL,NULL,NULL,2180);
INSERT INTO "gpkg_contents" VALUES('remedies','features','remedies','','2026-12-21T18:50:13.837Z',NULL,NULL,NULL,NULL,2180);
INSERT INTO "gpkg_contents" VALUES('easements','features','easements','','2026-12-21T18:50:13.839Z',NULL,NULL,NULL,NULL,2180);
INSERT INTO "gpkg_contents" VALUES('plots','attributes','plots','','2026-12-21T18:50:13.840Z',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "gpkg_contents" VALUES('set_aside','features','set_aside','','2026-12-21T18:50:13.840Z',560050.0,264960.0,560050.0,265000.0,2180);
INSERT INTO "gpkg_contents" VALUES('lifts','features','lifts','','2026-12-21T18:50:13.842Z',NULL,NULL,NULL,NULL,2180);
INSERT INTO "gpkg_contents" VALUES('zones','features','zones','','2026-12-21T18:50:13.843Z',NULL,NULL,NULL,NULL,2180);
INSERT INTO "gpkg_contents" VALUES('findings','features','findings','','2026-12-21T18:50:13.844Z',560000.0,264988.0,560635.0,265690.0,2180);
INSERT INTO "gpkg_contents" VALUES('comparison','attributes','comparison','','2026-12-21T18:50:13.846Z',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "gpkg_contents" VALUES('quantities','attributes','quantities','','2026-12-21T18:50:13.846Z',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "gpkg_contents" VALUES('finance','attributes','finance','','2026-12-21T18:50:13.847Z',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "gpkg_contents" VALUES('stages','attributes','stages','','2026-12-21T18:50:13.847Z',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "gpkg_contents" VALUES('summary','attributes','summary','','2026-12-21T18:50:13.847Z',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "gpkg_contents" VALUES('parameters','attributes','parameters','','2026-12-21T18:50:13.848Z',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "gpkg_contents" VALUES('profiles','attributes','profiles','','2026-12-21T18:50:13.848Z',NULL,NULL,NULL,NULL,NULL);
INSERT INTO "gpkg_contents" VALUES('choice_routes','features','choice_routes','','2026-12-21T18:50:13.848Z',NULL,NULL,NULL,NULL,2180);
INSERT INTO "gpkg_contents" VALUES('choice_no_go','features','choice_no_go','','2026-12-21T18:50:13.850Z',NULL,NULL,NULL,NULL,2180);
INSERT INTO "gpkg_contents" VALUES('choice_zones','features','choice_zones','','2026-12-21T18:50:13.852Z',NULL,NULL,NULL,NULL,2180);
INSERT INTO "gpkg_contents" VALUES('choice_vacuum_stations','features','choice_vacuum_stations','','2026-12-21T18:50:13.853Z',NULL,NULL,NULL,NULL,2180);
INSERT INTO "gpkg_contents" VALUES('choice_inflows','features','choice_inflows','','2026-12-21T18:50:13.855Z',NULL,NULL,NULL,NULL,2180);
INSERT INTO "gpkg_contents" VALUES('choice_catchments','features','choice_catchments','','2026-12-21T18:50:13.856Z',NULL,NULL,NULL,NULL,2180);
INSERT INTO "gpkg_contents" VALUES('choice_plant_sites','features','choice_plant_sites','','2026-12-21T18:50:13.857Z',NULL,NULL,NULL,NULL,2180);
INSERT INTO "gpkg_contents" VALUES('choice_no_onsite','features','choice_no_onsite','','2026-12-21T18:50:13.859Z',NULL,NULL,NULL,NULL,2180);
INSERT INTO "gpkg_contents" VALUES('map_streets','features','map_streets','','2026-12-21T18:50:13.860Z',NULL,NULL,NULL,NULL,2180);
INSERT INTO "gpkg_contents" VALUES('map_buildings','features','map_buildings','','2026-12-21T18:50:13.861Z',NULL,NULL,NULL,NULL,2180);
INSERT INTO "gpkg_contents" VALUES('map_barriers','features','map_barriers','','2026-12-21T18:50:13.862Z',NULL,NULL,NULL,NULL,2180);
INSERT INTO "gpkg_contents" VALUES('texts','attributes','texts','','2026-12-21T18:50:13.864Z',NULL,NULL,NULL,NULL,NULL);
CREATE TABLE gpkg_extensions (table_name TEXT, column_name TEXT, extension_name TEXT NOT NULL,
    definition TEXT NOT NULL, scope TEXT NOT NULL, CONSTRAINT ge_tce UNIQUE (table_name, column_name, extension_name));
CREATE TABLE gpkg_geometry_columns (table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name),
    column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL,
    srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id), z TINYINT NOT NULL, m TINYINT NOT NULL,
    PRIMARY KEY (table_name, column_name));
INSERT INTO "gpkg_geometry_columns" VALUES('pipes','geom','LINESTRING',2180,0,0);
INSERT INTO "gpkg_geometry_columns" VALUES('nodes','geom','POINT',2180,0,0);
INSERT INTO "gpkg_geometry_columns" VALUES('buildings','geom','POINT',2180,0,0);
INSERT INTO "gpkg_geometry_columns" VALUES('connections','geom','LINESTRING',2180,0,0);
INSERT INTO "gpkg_geometry_columns" VALUES('devices','geom','POINT',2180,0,0);
INSERT INTO "gpkg_geometry_columns" VALUES('stations','geom','POINT',2180,0,0);
INSERT INTO "gpkg_geometry_columns" VALUES('plants','geom','POINT',2180,0,0);
INSERT INTO "gpkg_geometry_columns" VALUES('crossings','geom','POINT',2180,0,0);
INSERT INTO "gpkg_geometry_columns" VALUES('remedies','geom','POINT',2180,0,0);
INSERT INTO "gpkg_geometry_columns" VALUES('easements','geom','LINESTRING',2180,0,0);
INSERT INTO "gpkg_geometry_columns" VALUES('set_aside','geom','LINESTRING',2180,0,0);
INSERT INTO "gpkg_geometry_columns" VALUES('lifts','geom','POINT',2180,0,0);
INSERT INTO "gpkg_geometry_columns" VALUES('zones','geom','MULTIPOLYGON',2180,0,0);
INSERT INTO "gpkg_geometry_columns" VALUES('findings','geom','POINT',2180,0,0);
INSERT INTO "gpkg_geometry_columns" VALUES('choice_routes','geom','LINESTRING',2180,0,0);
INSERT INTO "gpkg_geometry_columns" VALUES('choice_no_go','geom','POLYGON',2180,0,0);
INSERT INTO "gpkg_geometry_columns" VALUES('choice_zones','geom','POLYGON',2180,0,0);
INSERT INTO "gpkg_geometry_columns" VALUES('choice_vacuum_stations','geom','POINT',2180,0,0);
INSERT INTO "gpkg_geometry_columns" VALUES('choice_inflows','geom','POINT',2180,0,0);
INSERT INTO "gpkg_geometry_columns" VALUES('choice_catchments','geom','POLYGON',2180,0,0);
INSERT INTO "gpkg_geometry_columns" VALUES('choice_plant_sites','geom','POINT',2180,0,0);
INSERT INTO "gpkg_geometry_columns" VALUES('choice_no_onsite','geom','POLYGON',2180,0,0);
INSERT INTO "gpkg_geometry_columns" VALUES('map_streets','geom','LINESTRING',2180,0,0);
INSERT INTO "gpkg_geometry_columns" VALUES('map_buildings','geom','POLYGON',2180,0,0);
INSERT INTO "gpkg_geometry_columns" VALUES('map_barriers','geom','LINESTRING',2180,0,0);
CREATE TABLE gpkg_spatial_ref_sys (srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY,
    organization TEXT NOT NULL, organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
INSERT INTO "gpkg_spatial_ref_sys" VALUES('Undefined cartesian SRS',-1,'NONE',-1,'undefined',NULL);
INSERT INTO "gpkg_spatial_ref_sys" VALUES('Undefined geographic SRS',0,'NONE',0,'undefined',NULL);
INSERT INTO "gpkg_spatial_ref_sys" VALUES('ETRF2000-PL / CS92',2180,'EPSG',2180,'PROJCS["ETRF2000-PL / CS92",GEOGCS["ETRF2000-PL",DATUM["ETRF2000_Poland",SPHEROID["GRS 1980",6378137,298.257222101]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433,AUTHORITY["EPSG","9122"]],AUTHORITY["EPSG","9702"]],PROJECTION["Transverse_Mercator"],PARAMETER["latitude_of_origin",0],PARAMETER["central_meridian",19],PARAMETER["scale_factor",0.9993],PARAMETER["false_easting",500000],PARAMETER["false_northing",-5300000],UNIT["metre",1],AUTHORITY["EPSG","2180"]]',NULL);
INSERT INTO "gpkg_spatial_ref_sys" VALUES('WGS 84 geodetic',4326,'EPSG',4326,'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]',NULL);
CREATE TABLE layer_styles (id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, f_table_catalog TEXT, f_table_schema TEXT,
    f_table_name TEXT, f_geometry_column TEXT, styleName TEXT, styleQML TEXT, styleSLD TEXT, useAsDefault BOOLEAN,
    description TEXT, owner TEXT, ui TEXT, update_time DATETIME DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')));
CREATE TABLE "lifts" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom POINT, "pipe" MEDIUMINT, "at_m" REAL, "lift_m" REAL);
CREATE TABLE "map_barriers" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom LINESTRING, "kind" TEXT);
CREATE TABLE "map_buildings" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom POLYGON, "building" MEDIUMINT);
CREATE TABLE "map_streets" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom LINESTRING, "name" TEXT);
CREATE TABLE "nodes" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom POINT, "id" MEDIUMINT, "kind" TEXT, "zone" MEDIUMINT, "ground_m" REAL, "head_m" REAL, "press_m" REAL, "press_far" REAL, "invert_m" REAL, "drop_m" REAL, "inflow_ls" REAL, "runoff_m2" REAL, "cost" REAL, "label" TEXT, "existing" MEDIUMINT, "src_id" TEXT);
INSERT INTO "nodes" VALUES(1,X'4750000184080000010100000000000000C817214100000000A02C1041',1,'manhole',NULL,102.3,100.412,NULL,NULL,100.4,0.0,0.0,0.0,2460.0,'S1.2',1,NULL);
INSERT INTO "nodes" VALUES(2,X'47500001840800000101000000000000006417214100000000A02C1041',2,'manhole',NULL,101.3,99.313,NULL,NULL,99.3,0.0,0.0,0.0,2500.0,'S1.1',1,NULL);
INSERT INTO "nodes" VALUES(3,X'47500001840800000101000000000000004018214100000000A02C1041',3,'manhole',NULL,103.5,101.611,NULL,NULL,101.6,NULL,0.0,0.0,2460.0,'S1.3',1,NULL);
INSERT INTO "nodes" VALUES(4,X'47500001840800000101000000000000000017214100000000A02C1041',4,'plant',NULL,100.3,98.3,0.0,NULL,NULL,NULL,0.0,0.0,0.0,'T1.0',1,NULL);
CREATE TABLE "parameters" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, "key" TEXT, "value" TEXT);
INSERT INTO "parameters" VALUES(1,'system','auto');
INSERT INTO "parameters" VALUES(2,'country','nl');
INSERT INTO "parameters" VALUES(3,'effort','normal');
INSERT INTO "parameters" VALUES(4,'preset','daily');
INSERT INTO "parameters" VALUES(5,'objective','annual');
INSERT INTO "parameters" VALUES(6,'language','en');
INSERT INTO "parameters" VALUES(7,'population_field','persons');
INSERT INTO "parameters" VALUES(8,'persons','3.0');
INSERT INTO "parameters" VALUES(9,'litres_per_day','100.0');
INSERT INTO "parameters" VALUES(10,'peak_formula','harmon');
INSERT INTO "parameters" VALUES(11,'peak_day','1.5');
INSERT INTO "parameters" VALUES(12,'peak_hour','2.5');
INSERT INTO "parameters" VALUES(13,'homes_only','False');
INSERT INTO "parameters" VALUES(14,'estimate_persons','False');
INSERT INTO "parameters" VALUES(15,'floor_per_person','45.0');
INSERT INTO "parameters" VALUES(16,'total_persons','0.0');
INSERT INTO "parameters" VALUES(17,'shed_area','40.0');
INSERT INTO "parameters" VALUES(18,'vector_crs','');
INSERT INTO "parameters" VALUES(19,'dem_crs','');
INSERT INTO "parameters" VALUES(20,'dem_unit','auto');
INSERT INTO "parameters" VALUES(21,'encoding','cp1250');
INSERT INTO "parameters" VALUES(22,'network_fields','');
INSERT INTO "parameters" VALUES(23,'gap','1.0');
INSERT INTO "parameters" VALUES(24,'max_connection','200.0');
INSERT INTO "parameters" VALUES(25,'max_link','500.0');
INSERT INTO "parameters" VALUES(26,'max_detour','2000.0');
INSERT INTO "parameters" VALUES(27,'cross_country','False');
INSERT INTO "parameters" VALUES(28,'use_motorways','False');
INSERT INTO "parameters" VALUES(29,'footpath_factor','2.0');
INSERT INTO "parameters" VALUES(30,'street_cost_field','');
INSERT INTO "parameters" VALUES(31,'unpaved_factor','0.7');
INSERT INTO "parameters" VALUES(32,'spacing','75.0');
INSERT INTO "parameters" VALUES(33,'flow_method','simultaneity');
INSERT INTO "parameters" VALUES(34,'running_pumps','1:1 3:2 9:3 18:4 30:5 50:6 80:7 113:8 146:9 179:10 212:11');
INSERT INTO "parameters" VALUES(35,'clean_formula','fixed');
INSERT INTO "parameters" VALUES(36,'clean_velocity','0.7');
INSERT INTO "parameters" VALUES(37,'shear','4.0');
INSERT INTO "parameters" VALUES(38,'clean_chance','0.1');
INSERT INTO "parameters" VALUES(39,'head_chance','0.1');
INSERT INTO "parameters" VALUES(40,'peak_floor','True');
INSERT INTO "parameters" VALUES(41,'capita_flow','0.0075');
INSERT INTO "parameters" VALUES(42,'capita_min_flow','4.0');
INSERT INTO "parameters" VALUES(43,'pressure_series','PE100 SDR17');
INSERT INTO "parameters" VALUES(44,'pressure_sizes','');
INSERT INTO "parameters" VALUES(45,'min_main','40.0');
INSERT INTO "parameters" VALUES(46,'solids_bore','80.0');
INSERT INTO "parameters" VALUES(47,'pressure_cover','1.3');
INSERT INTO "parameters" VALUES(48,'cover_to_axis','False');
INSERT INTO "parameters" VALUES(49,'roughness','0.25');
INSERT INTO "parameters" VALUES(50,'local_losses','10.0');
INSERT INTO "parameters" VALUES(51,'cleanout_spacing','300.0');
INSERT INTO "parameters" VALUES(52,'max_retention','8.0');
INSERT INTO "parameters" VALUES(53,'bod','0.0');
INSERT INTO "parameters" VALUES(54,'temperature','15.0');
INSERT INTO "parameters" VALUES(55,'sulphide_limit','1.0');
INSERT INTO "parameters" VALUES(56,'pipe_modulus','1.1');
INSERT INTO "parameters" VALUES(57,'protect_mains','True');
INSERT INTO "parameters" VALUES(58,'samples','2000');
INSERT INTO "parameters" VALUES(59,'seed','1');
INSERT INTO "parameters" VALUES(60,'device_model','grinder');
INSERT INTO "parameters" VALUES(61,'device_margin','1.2');
INSERT INTO "parameters" VALUES(62,'balancing_margin','2.0');
INSERT INTO "parameters" VALUES(63,'device_cycle','600.0');
INSERT INTO "parameters" VALUES(64,'device_reserve','150.0');
INSERT INTO "parameters" VALUES(65,'device_depth','1.8');
INSERT INTO "parameters" VALUES(66,'houses_per_device','1');
INSERT INTO "parameters" VALUES(67,'lateral_reach','40.0');
INSERT INTO "parameters" VALUES(68,'station_head','50.0');
INSERT INTO "parameters" VALUES(69,'station_efficiency','0.5');
INSERT INTO "parameters" VALUES(70,'station_starts','6.0');
INSERT INTO "parameters" VALUES(71,'station_min_flow','2.5');
INSERT INTO "parameters" VALUES(72,'grinder_limit','4.0');
INSERT INTO "parameters" VALUES(73,'twin_from','0.0');
INSERT INTO "parameters" VALUES(74,'gravity_formula','manning');
INSERT INTO "parameters" VALUES(75,'manning_n','0.013');
INSERT INTO "parameters" VALUES(76,'gravity_roughness','1.5');
INSERT INTO "parameters" VALUES(77,'gravity_series','PVC-U SN8');
INSERT INTO "parameters" VALUES(78,'min_sewer','200.0');
INSERT INTO "parameters" VALUES(79,'gravity_cover','1.1');
INSERT INTO "parameters" VALUES(80,'max_depth','5.0');
INSERT INTO "parameters" VALUES(81,'slope_rule','shear');
INSERT INTO "parameters" VALUES(82,'least_slope','0.0');
INSERT INTO "parameters" VALUES(83,'slope_table','160:6.7 200:4 315:2.2 400:1.5 500:1.2 630:0.8');
INSERT INTO "parameters" VALUES(84,'gravity_velocity','0.7');
INSERT INTO "parameters" VALUES(85,'gravity_shear','1.0');
INSERT INTO "parameters" VALUES(86,'max_velocity','3.0');
INSERT INTO "parameters" VALUES(87,'max_fill_small','0.5');
INSERT INTO "parameters" VALUES(88,'max_fill_large','0.8');
INSERT INTO "parameters" VALUES(89,'groundwater','99.0');
INSERT INTO "parameters" VALUES(90,'infiltration','0.0');
INSERT INTO "parameters" VALUES(91,'drain_depth','0.8');
INSERT INTO "parameters" VALUES(92,'drain_slope','1.5');
INSERT INTO "parameters" VALUES(93,'pumped_houses','6');
INSERT INTO "parameters" VALUES(94,'rain_intensity','130.0');
INSERT INTO "parameters" VALUES(95,'runoff','0.5');
INSERT INTO "parameters" VALUES(96,'rain_delay','1.0');
INSERT INTO "parameters" VALUES(97,'rain_hour','9');
INSERT INTO "parameters" VALUES(98,'vessel_low','30.0');
INSERT INTO "parameters" VALUES(99,'vessel_high','40.0');
INSERT INTO "parameters" VALUES(100,'min_vacuum','2.0');
INSERT INTO "parameters" VALUES(101,'vacuum_flow','0.005');
INSERT INTO "parameters" VALUES(102,'max_lift','4.0');
INSERT INTO "parameters" VALUES(103,'lift_height','0.3');
INSERT INTO "parameters" VALUES(104,'vacuum_slope','0.2');
INSERT INTO "parameters" VALUES(105,'max_branch','4000.0');
INSERT INTO "parameters" VALUES(106,'vacuum_roughness','0.1');
INSERT INTO "parameters" VALUES(107,'houses_per_pit','4');
INSERT INTO "parameters" VALUES(108,'vacuum_margin','1.25');
INSERT INTO "parameters" VALUES(109,'vacuum_starts','12.0');
INSERT INTO "parameters" VALUES(110,'station_clearance','30.0');
INSERT INTO "parameters" VALUES(111,'local_plants','False');
INSERT INTO "parameters" VALUES(112,'new_plant','False');
INSERT INTO "parameters" VALUES(113,'spare_capacity','0.0');
INSERT INTO "parameters" VALUES(114,'growth','1.0');
INSERT INTO "parameters" VALUES(115,'min_zone','10');
INSERT INTO "parameters" VALUES(116,'connect_within','50.0');
INSERT INTO "parameters" VALUES(117,'threshold','120.0');
INSERT INTO "parameters" VALUES(118,'threshold_low','90.0');
INSERT INTO "parameters" VALUES(119,'threshold_binds','False');
INSERT INTO "parameters" VALUES(120,'close_call','20.0');
INSERT INTO "parameters" VALUES(121,'exchange_rate','0.0');
INSERT INTO "parameters" VALUES(122,'annualising','annuity');
INSERT INTO "parameters" VALUES(123,'owners_connections','80.0');
INSERT INTO "parameters" VALUES(124,'owners_devices','0.0');
INSERT INTO "parameters" VALUES(125,'owners_onsite','100.0');
INSERT INTO "parameters" VALUES(126,'design_share','8.0');
INSERT INTO "parameters" VALUES(127,'contingency','10.0');
INSERT INTO "parameters" VALUES(128,'vat','21.0');
INSERT INTO "parameters" VALUES(129,'grant','0.0');
INSERT INTO "parameters" VALUES(130,'price_draws','40');
INSERT INTO "parameters" VALUES(131,'table.pipes','series,od_mm,wall_mm,class_m,price
PE100 SDR17,32,2,100,
PE100 SDR17,40,2.4,100,
PE100 SDR17,50,3,100,
PE100 SDR17,63,3.8,100,
PE100 SDR17,75,4.5,100,
PE100 SDR17,90,5.4,100,
PE100 SDR17,110,6.6,100,
PE100 SDR17,125,7.4,100,
PE100 SDR17,140,8.3,100,
PE100 SDR17,160,9.5,100,
PE100 SDR17,200,11.9,100,
PE100 SDR17,225,13.4,100,
PE100 SDR17,250,14.7,100,
PE100 SDR17,315,18.5,100,
PE100 SDR17,400,23.5,100,
PE100 SDR17,500,29.4,100,
PE100 SDR17,630,37.1,100,
PE100 SDR17,800,47.1,100,
PE100 SDR11,32,3,160,
PE100 SDR11,40,3.7,160,
PE100 SDR11,50,4.6,160,
PE100 SDR11,63,5.8,160,
PE100 SDR11,75,6.8,160,
PE100 SDR11,90,8.2,160,
PE100 SDR11,110,10,160,
PE100 SDR11,125,11.4,160,
PE100 SDR11,140,12.7,160,
PE100 SDR11,160,14.6,160,
PE100 SDR11,200,18.2,160,
PE100 SDR11,225,20.5,160,
PE100 SDR11,250,22.7,160,
PE100 SDR11,315,28.6,160,
PE100 SDR11,400,36.4,160,
PE100 SDR11,500,45.5,160,
PE100 SDR11,630,57.3,160,
PE100 SDR11,800,72.7,160,
PVC-U SN8,160,4.7,,
PVC-U SN8,200,5.9,,
PVC-U SN8,250,7.3,,
PVC-U SN8,315,9.2,,
PVC-U SN8,400,11.7,,
PVC-U SN8,500,14.6,,
PVC-U SN8,630,18.5,,
PVC-U SN8,800,23.5,,
PVC-U SN8,1000,29.4,,
PVC-U SN8,1200,35.3,,
PVC-U SN8,1600,47.1,,
');
INSERT INTO "parameters" VALUES(132,'table.pumps','model,kind,flow_ls,head_m,efficiency,head_max,price,upkeep,price_factor,upkeep_factor
grinder,grinder,0.95,0,0.3,56,,,,
grinder,grinder,0.57,42,0.3,,,,,
grinder-medium,grinder,2.2,0,0.3,56,,,1.7,1.3
grinder-medium,grinder,1.3,42,0.3,,,,,
grinder-large,grinder,4.8,0,0.35,56,,,3.1,1.8
grinder-large,grinder,2.8,42,0.35,,,,,
centrifugal,pump,10,0,0.25,43,,,2.1,1.6
centrifugal,pump,8.4,15,0.42,,,,,
centrifugal,pump,6.4,30,0.5,,,,,
centrifugal,pump,4,43,0.42,,,,,
centrifugal,pump,0,52,0.2,,,,,
centrifugal-large,pump,20,0,0.3,43,,,4,2.1
centrifugal-large,pump,16.8,15,0.47,,,,,
centrifugal-large,pump,12.8,30,0.55,,,,,
centrifugal-large,pump,8,43,0.47,,,,,
centrifugal-large,pump,0,52,0.2,,,,,
ways-table-10,pump,5.8,5,0.45,50,,,2.1,1.6
ways-table-10,pump,5.6,10,0.51,,,,,
ways-table-10,pump,5.4,15,0.55,,,,,
ways-table-10,pump,5.2,20,0.56,,,,,
ways-table-10,pump,5,25,0.57,,,,,
ways-table-10,pump,4.8,30,0.57,,,,,
ways-table-10,pump,4.6,35,0.56,,,,,
ways-table-10,pump,4.4,40,0.54,,,,,
ways-table-10,pump,4,45,0.49,,,,,
ways-table-10,pump,3.4,50,0.35,,,,,
pneumatic-twin,pneumatic,6.5,0,0.2,40,,,3.4,1.8
pneumatic-twin,pneumatic,4.2,40,0.2,,,,,
pneumatic-balanced,balancing,6.5,0,0.2,40,,,2.9,1.8
pneumatic-balanced,balancing,4.2,40,0.2,,,,,
');
INSERT INTO "parameters" VALUES(133,'table.prices','key,value,meaning,low,high,year,source,book_rate
currency,EUR,Currency of every price,,,,,1
per_euro,1,Units of it to the euro,,,,by definition,1
gravity_main,417,A metre of 200 mm gravity sewer at 2 m depth,250,570,2025,"RIONED (310 in 2015, a pipe added to a street; a quarter more or less by paving)",1
gravity_per_mm,0.74,Extra per mm of outer diameter above 200,0.6,1.1,2025,RIONED (0.55 in 2015),1
gravity_per_depth,85,Extra per metre of depth,45,150,2025,assumed,1
gravity_per_wet_depth,90,Extra per metre of depth below the groundwater,45,180,2025,assumed,1
manhole,1700,A manhole,1300,2700,2025,"RIONED (1,860 in 2015), less two metres of the next price",1
manhole_per_depth,400,Extra per metre of its depth,300,600,2025,assumed,1
drop,600,"A drop pipe, where a sewer enters a manhole over 0.5 m above its floor",300,1200,2025,assumed,1
pressure_main,70,A metre of pumped main: the fixed part,40,130,2025,assumed,1
pressure_per_mm,0.7,Extra per mm of outer diameter,0.45,1,2025,assumed,1
pressure_exponent,1,Power to which that diameter is raised,,,,assumed,1
vacuum_extra,25,Extra for a metre of vacuum main,10,50,2025,assumed,1
pipe_upkeep,1,"Upkeep of a metre of street pipe, a year",0.4,5,2025,between RIONED (0.4 for jetting alone) and SNIP (5 CHF),1
gravity_connection,130,A metre of gravity connection,70,170,2025,Czech decree 441/2013 (133),1
pressure_connection,41,A metre of pressure connection,30,70,2025,assumed from water connections in Czech decree 441/2013,1
crossing_river,20000,Extra for a pipe under a river or a canal,10000,50000,2025,assumed,1
crossing_stream,5000,Extra for a pipe under a stream,2500,12000,2025,assumed,1
crossing_ditch,1500,Extra for a pipe under a ditch,500,4000,2025,assumed,1
crossing_water,10000,Extra for a pipe under a pond or other mapped water,5000,25000,2025,assumed,1
crossing_railway,25000,Extra for a pipe under a railway,12000,60000,2025,assumed,1
crossing_road,8000,Extra for a pipe under a main road,4000,20000,2025,assumed,1
crossing_bridge,5000,Extra for a pipe at a bridge over something unknown,2500,12000,2025,assumed,1
crossing_metre,250,"Extra per metre of water, of bridge or between tracks",120,500,2025,assumed,1
easement,15,Easement for a metre of main on private land,5,50,2025,assumed,1
air_valve,1800,An air valve,1000,3500,2025,assumed,1
flushing_point,900,A flushing point,500,1800,2025,assumed,1
cleanout,900,A cleanout,500,1800,2025,assumed,1
isolation_valve,600,An isolation valve,300,1200,2025,assumed,1
lined_manhole,4000,"Lining, vent and filter where a main discharges",2000,8000,2025,assumed,1
lined_manhole_upkeep,150,"Upkeep of those, a year",75,400,2025,assumed,1
filter_per_kg,10,Filter media for a kilogram of sulphide,5,25,2025,assumed,1
dosing,25000,A dosing unit,12000,50000,2025,assumed,1
dosing_upkeep,1200,"Upkeep of a dosing unit, a year",600,2500,2025,assumed,1
dosing_per_kg,6,Chemicals for a kilogram of sulphide,3,15,2025,assumed; USP Technologies gives 2 to 6 kg of iron for it,1
air_flushing,15000,A compressor that flushes a main,8000,30000,2025,assumed,1
air_flushing_per_kw,1000,Extra per kW of it,500,2000,2025,assumed,1
air_flushing_upkeep,700,"Upkeep of a compressor, a year",350,1500,2025,assumed,1
surge_vessel,7000,A surge vessel,3500,14000,2025,assumed,1
surge_vessel_per_m3,8000,Extra per cubic metre of it,4000,16000,2025,assumed,1
stronger_share,0.15,"Extra for a main of the next pressure class, as a share of its price",,,,assumed,1
trunk_connection,2000,"Chamber with a second check valve, for a house pump on a trunk",1000,4000,2025,assumed,1
house_pump,8000,A house device with no price of its own,5000,12000,2025,assumed,1
house_pump_upkeep,575,"Upkeep of a house device, a year",260,700,2025,"STOWA and RIONED (425 a unit in 2014, 192 a connection)",1
valve_pit,8000,A valve pit,5000,12000,2025,assumed,1
valve_pit_upkeep,575,"Upkeep of a valve pit, a year",260,700,2025,"STOWA and RIONED, which pools pits and pumps",1
pump_station,60000,A pump station,45000,90000,2025,"RIONED (64,000 for 30 m³/h replaced and 110,000 for 100 m³/h new, in 2015)",1
pump_station_per_ls,3200,Extra per l/s of its output,2400,6000,2025,the same two prices,1
pump_station_upkeep,3000,"Upkeep of a pump station, a year",1500,6000,2025,assumed,1
new_pumps_share,0.5,"Larger pumps in an existing well, as a share of a station",,,,"RIONED, for the machines of a station",1
replacing_factor,1.25,"Replacing a pipe that is in use, as a multiple of laying a new one",,,,assumed,1
vacuum_station,400000,A vacuum station with its sewage pumps,200000,650000,2025,assumed,1
vacuum_station_upkeep,8000,"Upkeep of a vacuum station, a year",4000,15000,2025,assumed,1
onsite_plant,11000,An on-site plant,7000,16000,2025,"assumed: the generic price at the Dutch level of works, 1.6 times as high",1
onsite_plant_upkeep,600,"Upkeep of an on-site plant, a year",350,900,2025,assumed,1
onsite_persons,6,Persons that one on-site plant serves; more pay in proportion,,,,assumed,1
sealed_tank,6200,A sealed tank,3200,8800,2025,assumed in the same way,1
haulage,24,Haulage and treatment of a cubic metre from it,18,45,2025,fees of Morsbach (24) and Kreßberg (18); Hausjournal (35 to 60),1
treatment,2.08,Treatment of a cubic metre at an existing plant,1.5,3.1,2025,the mean levy (73.45 a person in 2024); STOWA and RIONED (125 to 250 a household),1
existing_upkeep,0,"Existing plant: further running cost per PE and year, at 500 PE",0,0,2025,the levy covers it,1
existing_upkeep_exponent,0.6,Existing plant: power of the size with which that grows,,,,assumed,1
plant_site,64000,"New plant: access, power, fence and outfall",32000,140000,2025,assumed in the same way,1
plant_site_upkeep,2500,"New plant: visits and samples, a year",1200,5000,2025,assumed,1
land,10,A square metre of land,5,40,2025,assumed,1
inlet_share,0.5,"Inlet pumps of a new plant, as a share of a pump station",,,,assumed,1
package_plant,1100,"Package plant: capital per PE, at 500 PE",370,2200,2025,assumed in the same way,1
package_exponent,0.72,Package plant: power of the size with which capital grows,,,,"Czech decree 441/2013, from 5 to 500 PE",1
package_upkeep,45,"Package plant: running cost per PE and year, at 500 PE",25,90,2025,assumed,1
package_upkeep_exponent,0.75,Package plant: power of the size with which that grows,,,,assumed,1
package_land,1,Package plant: square metres per PE,,,,assumed,1
package_least,0,Package plant: least PE,,,,assumed,1
package_most,500,Package plant: most PE,,,,the largest in Czech decree 441/2013,1
reed_bed_plant,1300,"Reed bed: capital per PE, at 500 PE",800,2500,2025,assumed in the same way,1
reed_bed_exponent,0.79,Reed bed: power of the size with which capital grows,,,,"GuidEnR HQE, from 50 to 2,000 PE",1
reed_bed_upkeep,20,"Reed bed: running cost per PE and year, at 500 PE",9,40,2025,GuidEnR HQE (9 to 20; undated),1
reed_bed_upkeep_exponent,0.6,Reed bed: power of the size with which that grows,,,,assumed,1
reed_bed_land,5,Reed bed: square metres per PE,,,,the plant at Nègrepelisse,1
reed_bed_least,20,Reed bed: least PE,,,,assumed,1
reed_bed_most,2000,Reed bed: most PE,,,,the plant at Nègrepelisse: cheaper to build up to this size,1
activated_sludge_plant,2000,"Activated sludge: capital per PE, at 500 PE",820,4000,2025,assumed in the same way,1
activated_sludge_exponent,0.791,Activated sludge: power of the size with which capital grows,,,,SNIP,1
activated_sludge_upkeep,45,"Activated sludge: running cost per PE and year, at 500 PE",25,110,2025,between GuidEnR HQE (up to 25) and SNIP (118 CHF),1
activated_sludge_upkeep_exponent,0.829,Activated sludge: power of the size with which that grows,,,,SNIP,1
activated_sludge_land,1,Activated sludge: square metres per PE,,,,assumed,1
activated_sludge_least,500,Activated sludge: least PE,,,,assumed,1
energy,0.25,A kilowatt-hour,0.19,0.29,2025,Eurostat: 0.19 for businesses and 0.29 for households,1
discount_percent,4,Discount rate in per cent,,,,assumed,1
pipe_life,80,Years that pipes and manholes last,,,,SNIP; Czech decree 441/2013 (80 to 100),1
civil_life,60,Years that wells and tanks and buildings last,,,,"Czech decree 441/2013 (50 to 70, for small plants)",1
machine_life,15,Years that pumps and valves last,,,,"Ždánice, for house pumps",1
onsite_life,25,Years that an on-site plant''s equipment lasts,,,,Czech decree 441/2013 (20 to 30),1
civil_share,0.5,Civil works as a share of a station or a house device,,,,"RIONED, for a station",1
onsite_civil_share,0.6,Civil works as a share of an on-site plant,,,,Czech decree 441/2013,1
plant_civil_share,0.7,Civil works as a share of a treatment plant,,,,assumed; Czech decree 441/2013 has 0.6 to 0.8 for package plants,1
');
INSERT INTO "parameters" VALUES(134,'table.vacuum','table,length_m,persons_per_m,ratio_low,ratio_high,od_mm,capacity_ls
ratio,500,0.05,3.5,7,,
ratio,500,0.1,3,6,,
ratio,500,0.2,2.5,5,,
ratio,500,0.5,2,5,,
ratio,1000,0.05,4,8,,
ratio,1000,0.1,3.5,7,,
ratio,1000,0.2,3,6,,
ratio,1000,0.5,2.5,5,,
ratio,1500,0.05,5,9,,
ratio,1500,0.1,4,8,,
ratio,1500,0.2,3.5,7,,
ratio,1500,0.5,3,6,,
ratio,2000,0.05,6,10,,
ratio,2000,0.1,5,9,,
ratio,2000,0.2,4,8,,
ratio,2000,0.5,3.5,7,,
ratio,3000,0.05,7,12,,
ratio,3000,0.1,6,10,,
ratio,3000,0.2,5,9,,
ratio,3000,0.5,4,8,,
ratio,4000,0.05,8,15,,
ratio,4000,0.1,7,12,,
ratio,4000,0.2,6,10,,
ratio,4000,0.5,5,9,,
size,,,,,75,1.6
size,,,,,90,4.9
size,,,,,110,8.4
size,,,,,140,12.3
size,,,,,160,19.2
size,,,,,225,28.7
');
INSERT INTO "parameters" VALUES(135,'input.network','/plans/existing.gpkg');
INSERT INTO "parameters" VALUES(136,'input.buildings','/plans/buildings.gpkg');
INSERT INTO "parameters" VALUES(137,'input.dem','/plans/dem.tif');
CREATE TABLE "pipes" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom LINESTRING, "id" MEDIUMINT, "from_node" MEDIUMINT, "to_node" MEDIUMINT, "system" TEXT, "zone" MEDIUMINT, "length_m" REAL, "od_mm" REAL, "id_mm" REAL, "persons" REAL, "flow_ls" REAL, "vel_ms" REAL, "vel_clean" REAL, "vel_req" REAL, "loss_m" REAL, "rough_mm" REAL, "manning_n" REAL, "slope" REAL, "fill" REAL, "invert_up" REAL, "invert_dn" REAL, "cost" REAL, "locked" MEDIUMINT, "barrels" MEDIUMINT, "depth_m" REAL, "press_m" REAL, "clean_min" REAL, "air_ls" REAL, "lift_m" REAL, "off_street" MEDIUMINT, "price_f" REAL, "pers_along" REAL, "mean_ls" REAL, "existing" MEDIUMINT, "src_id" TEXT, "inferred" TEXT, "spare0_ls" REAL, "spare_ls" REAL, "old_mm" REAL, "sulphide" REAL, "surge_max" REAL, "surge_min" REAL, "class_m" REAL, "wave_ms" REAL);
INSERT INTO "pipes" VALUES(1,X'475000018408000001020000000200000000000000C817214100000000A02C1041000000006417214100000000A02C1041',1,1,2,'gravity',NULL,50.0,200.0,188.2,72.0,0.3567,0.456,0.456,NULL,NULL,NULL,0.013,0.022,0.0658,100.4,99.3,20637.5,0,1,2.0,NULL,NULL,NULL,NULL,0,1.0,0.0,0.0833,1,'K2',NULL,NULL,41.0087,NULL,0.91,NULL,NULL,NULL,NULL);
INSERT INTO "pipes" VALUES(2,X'4750000184080000010200000002000000000000006417214100000000A02C1041000000000017214100000000A02C1041',2,2,4,'gravity',NULL,50.0,250.0,235.4,82.0,0.4049,0.444,0.444,NULL,NULL,NULL,0.013,0.02,0.054,99.3,98.3,22700.0,0,1,2.0,NULL,NULL,NULL,NULL,0,1.0,0.0,0.0949,1,'K1',NULL,NULL,71.2268,NULL,0.96,NULL,NULL,NULL,NULL);
INSERT INTO "pipes" VALUES(3,X'4750000184080000010200000002000000000000004018214100000000A02C104100000000C817214100000000A02C1041',3,3,1,'gravity',NULL,60.0,200.0,188.2,50.0,0.2497,0.396,0.396,NULL,NULL,NULL,0.013,0.02,0.0569,101.6,100.4,24510.0,0,1,1.9,NULL,NULL,NULL,NULL,0,1.0,0.0,0.0579,1,'K3',NULL,NULL,39.1906,NULL,0.96,NULL,NULL,NULL,NULL);
CREATE TABLE "plants" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom POINT, "node" MEDIUMINT, "new" MEDIUMINT, "kind" TEXT, "persons" REAL, "load_pe" REAL, "spare_pe" REAL, "built_pe" REAL, "mean_m3d" REAL, "max_m3d" REAL, "max_m3h" REAL, "bod_kgd" REAL, "land_m2" REAL, "lift_m" REAL, "capex" REAL, "annual" REAL, "offered" MEDIUMINT, "reason" TEXT);
INSERT INTO "plants" VALUES(1,X'47500001840800000101000000000000000017214100000000A02C1041',4,0,NULL,82.0,82.0,NULL,0.0,8.2,12.3,1.46,4.92,0.0,0.0,0.0,6225.44,0,NULL);
CREATE TABLE "plots" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, "plot" TEXT, "pipes" MEDIUMINT, "length_m" REAL, "cost" REAL);
CREATE TABLE "profiles" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, "id" MEDIUMINT, "ground" TEXT, "as_written" TEXT, "edited" MEDIUMINT);
INSERT INTO "profiles" VALUES(1,1,'102.3 102.217 102.133 102.05 101.967 101.883 101.8 101.717 101.633 101.55 101.467 101.383 101.3','200.0 188.2 100.4 99.3',0);
INSERT INTO "profiles" VALUES(2,2,'101.3 101.217 101.133 101.05 100.967 100.883 100.8 100.717 100.633 100.55 100.467 100.383 100.3','250.0 235.4 99.3 98.3',0);
INSERT INTO "profiles" VALUES(3,3,'103.5 103.4 103.3 103.2 103.1 103.0 102.9 102.8 102.7 102.6 102.5 102.4 102.3','200.0 188.2 101.6 100.4',0);
CREATE TABLE "quantities" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, "kind" TEXT, "item" TEXT, "quantity" REAL, "unit" TEXT, "price" REAL, "cost" REAL);
INSERT INTO "quantities" VALUES(1,'gravity','gravity sewer Ø 200, 1.5 to 2.0 m deep',110.0,'m',410.43,45147.5);
INSERT INTO "quantities" VALUES(2,'gravity','gravity sewer Ø 250, 1.5 to 2.0 m deep',50.0,'m',454.0,22700.0);
INSERT INTO "quantities" VALUES(3,'manhole','manhole, 1.5 to 2.0 m deep',3.0,'pcs',2473.33,7420.0);
INSERT INTO "quantities" VALUES(4,'drain','gravity connection',1050.72,'m',130.0,136593.63);
CREATE TABLE "remedies" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom POINT, "id" MEDIUMINT, "pipe" MEDIUMINT, "kind" TEXT, "power_kw" REAL, "volume_m3" REAL, "kg_year" REAL, "cost" REAL, "annual" REAL);
CREATE TABLE "set_aside" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom LINESTRING, "src_id" TEXT, "reason" TEXT);
INSERT INTO "set_aside" VALUES(1,X'4750000184080000010200000002000000000000006417214100000000A02C1041000000006417214100000000002C1041','D1','It is a storm sewer.');
CREATE TABLE "stages" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, "stage" MEDIUMINT, "zones" TEXT, "persons" REAL, "capex" REAL, "per_person" REAL);
CREATE TABLE "stations" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom POINT, "node" MEDIUMINT, "kind" TEXT, "flow_ls" REAL, "head_m" REAL, "inflow_ls" REAL, "pumps" MEDIUMINT, "power_kw" REAL, "kwh_year" REAL, "outputs" TEXT, "inlet_m" REAL, "well_m" REAL, "work_m3" REAL, "start_m" TEXT, "stop_m" TEXT, "starts_h" REAL, "air_ls" REAL, "vac_m3h" REAL, "vac_pumps" MEDIUMINT, "vessel_m3" REAL, "reason" TEXT, "clear_m" REAL, "sited" MEDIUMINT, "existing" MEDIUMINT, "spare0_ls" REAL, "spare_ls" REAL, "old_ls" REAL, "stop_s" REAL, "surge_m" REAL);
CREATE TABLE "summary" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, "key" TEXT, "value" TEXT);
INSERT INTO "summary" VALUES(1,'format_version','2');
INSERT INTO "summary" VALUES(2,'written_by','SewerPlan 2.0.0');
INSERT INTO "summary" VALUES(3,'system','auto');
INSERT INTO "summary" VALUES(4,'country','nl');
INSERT INTO "summary" VALUES(5,'currency','EUR');
INSERT INTO "summary" VALUES(6,'capex','211861.13');
INSERT INTO "summary" VALUES(7,'annual','15244.22');
INSERT INTO "summary" VALUES(8,'annual_estimate','');
INSERT INTO "summary" VALUES(9,'capex_low','155297.44');
INSERT INTO "summary" VALUES(10,'capex_high','255244.37');
INSERT INTO "summary" VALUES(11,'annual_low','12087.68');
INSERT INTO "summary" VALUES(12,'annual_high','18965.77');
INSERT INTO "summary" VALUES(13,'capex_public','102586.23');
INSERT INTO "summary" VALUES(14,'capex_private','109274.9');
INSERT INTO "summary" VALUES(15,'dgc','5.6261');
INSERT INTO "summary" VALUES(16,'tariff','3.8246');
INSERT INTO "summary" VALUES(17,'price_draws','0');
INSERT INTO "summary" VALUES(18,'prices_assumed','48');
INSERT INTO "summary" VALUES(19,'buildings','42');
INSERT INTO "summary" VALUES(20,'buildings_gravity','16');
INSERT INTO "summary" VALUES(21,'buildings_pressure','0');
INSERT INTO "summary" VALUES(22,'buildings_vacuum','0');
INSERT INTO "summary" VALUES(23,'buildings_onsite','0');
INSERT INTO "summary" VALUES(24,'buildings_skipped','26');
INSERT INTO "summary" VALUES(25,'persons','184.0');
INSERT INTO "summary" VALUES(26,'length_m','160.0');
INSERT INTO "summary" VALUES(27,'existing_m','160.0');
INSERT INTO "summary" VALUES(28,'replaced_m','0.0');
INSERT INTO "summary" VALUES(29,'buildings_existing','16');
INSERT INTO "summary" VALUES(30,'prices_existing','1');
INSERT INTO "summary" VALUES(31,'pers_km','512.5');
INSERT INTO "summary" VALUES(32,'threshold','120.0');
INSERT INTO "summary" VALUES(33,'threshold_low','90.0');
INSERT INTO "summary" VALUES(34,'stations','0');
INSERT INTO "summary" VALUES(35,'manholes','3');
INSERT INTO "summary" VALUES(36,'drops','0');
INSERT INTO "summary" VALUES(37,'crossings','0');
INSERT INTO "summary" VALUES(38,'plots','0');
INSERT INTO "summary" VALUES(39,'easement_m','0.0');
INSERT INTO "summary" VALUES(40,'plants_new','0');
INSERT INTO "summary" VALUES(41,'kwh_year','0.0');
INSERT INTO "summary" VALUES(42,'kwh_states','0.0');
INSERT INTO "summary" VALUES(43,'random_states','0');
INSERT INTO "summary" VALUES(44,'errors','0');
INSERT INTO "summary" VALUES(45,'warnings','27');
INSERT INTO "summary" VALUES(46,'infos','2');
CREATE TABLE "texts" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, "en" TEXT, "pl" TEXT);
INSERT INTO "texts" VALUES(1,'Give a price list of your own.','Podaj własny cennik.');
INSERT INTO "texts" VALUES(2,'It is a storm sewer.','To kanał deszczowy.');
INSERT INTO "texts" VALUES(3,'It is more than 200 m from a pipe.','Leży dalej niż 200 m od przewodu.');
INSERT INTO "texts" VALUES(4,'Mend the input, draw a route to it, or plan on-site treatment.','Popraw dane, narysuj trasę albo przewidź oczyszczalnię przydomową.');
INSERT INTO "texts" VALUES(5,'Prices from the price book (Netherlands), and not from quotes: 63. With no source: 48.','Ceny z cennika (Holandia), a nie z ofert: 63. Bez źródła: 48.');
INSERT INTO "texts" VALUES(6,'The layer “Set aside” has them.','Są w warstwie „Pominięte”.');
INSERT INTO "texts" VALUES(7,'To correct that, give a field its role: with --field ROLE=NAME, or under Fields in the dock.','Aby to poprawić, nadaj polu rolę: przez --field ROLA=NAZWA albo przyciskiem Pola w panelu.');
INSERT INTO "texts" VALUES(8,'gravity connection','przykanalik grawitacyjny');
INSERT INTO "texts" VALUES(9,'gravity sewer Ø 200, 1.5 to 2.0 m deep','kanał grawitacyjny Ø 200, głębokość od 1,5 do 2,0 m');
INSERT INTO "texts" VALUES(10,'gravity sewer Ø 250, 1.5 to 2.0 m deep','kanał grawitacyjny Ø 250, głębokość od 1,5 do 2,0 m');
INSERT INTO "texts" VALUES(11,'manhole, 1.5 to 2.0 m deep','studzienka, głębokość od 1,5 do 2,0 m');
INSERT INTO "texts" VALUES(12,'network (existing.gpkg) was read with: id=id; diameter=diameter; invert_up=invert_up; invert_dn=invert_dn; kind=kind.','network (existing.gpkg) odczytano z polami: id=id; diameter=diameter; invert_up=invert_up; invert_dn=invert_dn; kind=kind.');
INSERT INTO "texts" VALUES(13,'network (existing.gpkg), feature D1: It is a storm sewer.','network (existing.gpkg), obiekt D1: To kanał deszczowy.');
INSERT INTO "texts" VALUES(14,'pcs','szt.');
CREATE TABLE "zones" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom MULTIPOLYGON, "id" MEDIUMINT, "system" TEXT, "buildings" MEDIUMINT, "persons" REAL, "length_m" REAL, "pers_km" REAL, "capex" REAL, "annual" REAL, "alt_system" TEXT, "alt_annual" REAL, "reason" TEXT, "alt_sized" MEDIUMINT, "close_call" MEDIUMINT, "tip_price" TEXT, "tip_value" REAL, "certainty" REAL, "stage" MEDIUMINT);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('pipes',3);
INSERT INTO "sqlite_sequence" VALUES('layer_styles',42);
INSERT INTO "sqlite_sequence" VALUES('nodes',4);
INSERT INTO "sqlite_sequence" VALUES('buildings',42);
INSERT INTO "sqlite_sequence" VALUES('connections',16);
INSERT INTO "sqlite_sequence" VALUES('plants',1);
INSERT INTO "sqlite_sequence" VALUES('set_aside',1);
INSERT INTO "sqlite_sequence" VALUES('findings',29);
INSERT INTO "sqlite_sequence" VALUES('comparison',1);
INSERT INTO "sqlite_sequence" VALUES('quantities',4);
INSERT INTO "sqlite_sequence" VALUES('finance',8);
INSERT INTO "sqlite_sequence" VALUES('summary',46);
INSERT INTO "sqlite_sequence" VALUES('parameters',137);
INSERT INTO "sqlite_sequence" VALUES('profiles',3);
INSERT INTO "sqlite_sequence" VALUES('texts',14);
COMMIT;
