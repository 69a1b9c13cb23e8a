CREATE TABLE shop (id SERIAL PRIMARY KEY, code CHAR(3) NOT NULL UNIQUE, name VARCHAR(20) DEFAULT upper('x'::text), rent NUMERIC(8,2) CHECK (rent IS NOT NULL), tags TEXT[], opened TIMESTAMP(3), logo OID)
CREATE TABLE "Sale" (shop INT REFERENCES shop ON DELETE CASCADE, n BIGINT GENERATED ALWAYS AS IDENTITY, note TEXT, PRIMARY KEY (n, shop))
CREATE INDEX sale_note ON "Sale" (note, shop)
CREATE VIEW cheap AS SELECT id, name FROM shop
CREATE SEQUENCE tickets START 5 INCREMENT 2 MAXVALUE 99
COMMENT ON TABLE shop IS 'Where we sell'
COMMENT ON COLUMN shop.rent IS 'A month'

-- Listings
SELECT schemaname, tablename, hasindexes FROM pg_tables WHERE schemaname = current_schema()
SELECT viewname FROM pg_catalog.pg_views WHERE schemaname = 'public'
SELECT tablename, indexname, indexdef FROM pg_indexes WHERE schemaname = 'public'
SELECT c.relname, c.relkind, c.relhasindex, c.relchecks FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace WHERE n.nspname = 'public' AND pg_table_is_visible(c.oid)
SELECT sequencename, start_value, increment_by, max_value, cycle, last_value FROM pg_sequences WHERE sequencename = 'tickets' AND schemaname = 'public'
SELECT nextval('tickets'::regclass)
SELECT last_value, pg_sequence_last_value(seqrelid), seqstart FROM pg_sequences, pg_sequence WHERE sequencename = 'tickets' AND schemaname = 'public' AND seqrelid = 'tickets'::regclass
SELECT objid::regclass, refobjid::regclass, refobjsubid, deptype FROM pg_depend JOIN pg_class s ON s.oid = objid AND classid = 'pg_class'::regclass WHERE s.relkind = 'S' AND refobjid IN ('shop'::regclass, '"Sale"'::regclass)
SELECT DISTINCT pg_identify_object(classid, objid, 0)::text, (pg_identify_object(refclassid, refobjid, 0)).identity, deptype FROM pg_depend WHERE classid IN ('pg_class'::regclass, 'pg_constraint'::regclass, 'pg_rewrite'::regclass) AND refobjid IN ('shop'::regclass, 'cheap'::regclass, '"Sale"'::regclass) AND pg_identify_object(classid, objid, 0)::text NOT LIKE '%pg_toast%' AND NOT (deptype = 'n' AND (refobjid = 'cheap'::regclass OR pg_identify_object(classid, objid, 0)::text LIKE '%check%'))
SELECT name, setting FROM pg_settings WHERE name IN ('standard_conforming_strings', 'server_encoding')
SELECT pg_encoding_to_char(encoding), datcollate FROM pg_database WHERE datname = current_database()
SELECT pg_get_userbyid(relowner) = current_user FROM pg_class WHERE oid = 'shop'::regclass
SELECT count(*) FROM pg_trigger WHERE NOT tgisinternal
CREATE VIEW my_tables AS SELECT tablename::text FROM pg_tables WHERE schemaname = 'public'
SELECT * FROM my_tables

-- Columns and types
SELECT attnum, attname, atttypid, atttypmod, format_type(atttypid, atttypmod), atttypid::regtype, attnotnull, atthasdef, attlen, col_description(attrelid, attnum) FROM pg_attribute WHERE attrelid = 'public.shop'::regclass AND attnum > 0 AND NOT attisdropped ORDER BY attnum
SELECT attname, attidentity FROM pg_attribute WHERE attrelid = '"Sale"'::regclass AND attnum > 0
SELECT adnum, pg_get_expr(adbin, adrelid) FROM pg_attrdef WHERE adrelid = 'shop'::regclass
SELECT objsubid, description, obj_description(objoid, 'pg_class') FROM pg_description WHERE objoid = 'shop'::regclass
SELECT oid, typname, typlen, typbyval, typtype, typcategory, typelem, typarray, typcollation, format_type(oid, NULL) FROM pg_type WHERE typname IN ('bool', 'bytea', 'char', 'int2', 'int4', 'int8', 'text', 'oid', 'json', 'jsonb', 'float4', 'float8', 'money', 'bpchar', 'varchar', 'date', 'time', 'timestamp', 'timestamptz', 'interval', 'bit', 'varbit', 'numeric', 'uuid', '_int4', '_text')
SELECT 'int'::regtype, 'character varying'::regtype::oid, 'text[]'::regtype::int, to_regtype('nothing'), 20::regtype
SELECT attname FROM pg_attribute WHERE attrelid = 'pg_constraint'::regclass AND attnum > 0 ORDER BY attnum

-- Keys
SELECT conname, contype, conrelid::regclass, confrelid::regclass, conindid::regclass, conkey, confkey, confdeltype, pg_get_constraintdef(oid) FROM pg_constraint WHERE connamespace = 'public'::regnamespace
SELECT indexrelid::regclass, indkey, indkey[0], array_lower(indkey, 1), indisunique, indisprimary, pg_get_indexdef(indexrelid, 1, true) FROM pg_index WHERE indrelid = '"Sale"'::regclass
SELECT a.attname, array_position(i.indkey, a.attnum) FROM pg_index i JOIN pg_attribute a ON a.attrelid = i.indrelid AND a.attnum = ANY (i.indkey) WHERE i.indrelid = '"Sale"'::regclass AND i.indisprimary
SELECT k, n, indkey::text FROM pg_index, unnest(indkey) WITH ORDINALITY AS u (k, n) WHERE indexrelid = 'sale_note'::regclass
? SELECT generate_subscripts(indkey, 1) FROM pg_index

-- Names
SELECT to_regclass('shop'), to_regclass('public."Sale"'), to_regclass('nothing'), to_regclass('nowhere.shop'), to_regnamespace('public')::oid, 'pg_class'::regclass::oid
SELECT 'shop'::regclass = 'public.shop'::regclass, 'SHOP'::regclass::text, pg_get_viewdef('shop'::regclass), pg_get_viewdef('cheap') LIKE '%SELECT%shop;'
! SELECT 'nothing'::regclass
! SELECT 'nothing'::regtype
! SELECT * FROM pg_catalog.pg_nothing

-- Large objects
INSERT INTO shop (code, rent, logo) VALUES ('a', 1, lo_from_bytea(0, '\x010203')), ('b', 1, NULL), ('c', 2, NULL)
SELECT lo_get(logo), lo_get(logo, 1, 5) FROM shop

-- ctid
INSERT INTO "Sale" (shop, note) VALUES (1, 'a'), (1, 'a'), (2, 'b'), (2, 'c')
DELETE FROM "Sale" a USING "Sale" b WHERE a.note = b.note AND a.ctid > b.ctid
DELETE FROM "Sale" WHERE ctid = (SELECT ctid FROM "Sale" ORDER BY note DESC LIMIT 1 FOR UPDATE SKIP LOCKED) RETURNING note
DELETE FROM "Sale" WHERE ctid NOT IN (SELECT min(ctid) FROM "Sale" GROUP BY shop)
UPDATE shop SET rent = 9 WHERE ctid = ANY (ARRAY(SELECT ctid FROM shop ORDER BY code DESC LIMIT 2))
SELECT code, rent, (SELECT count(*) FROM "Sale" WHERE shop = id) FROM shop

-- Enums
CREATE TYPE mood AS ENUM ('low', 'high')
SELECT typname, typtype, enumlabel, enumsortorder, format_type(t.oid, NULL) FROM pg_type t JOIN pg_enum ON enumtypid = t.oid WHERE t.oid = 'mood'::regtype
