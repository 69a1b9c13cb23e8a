-- Infinity, years B.C. and years beyond 9999, in expressions
SELECT d::text, d::timestamp::text, d::timestamptz::text, isfinite(d), (d + 1)::text, (d - INTERVAL '1 year')::text,
 date_trunc('century', d)::text, extract(year FROM d)::text, date_part('month', d), to_char(d, 'YYYY-MM-DD BC J'),
 (d::timestamp AT TIME ZONE 'JST')::text, to_jsonb(d::timestamp)::text
 FROM (VALUES (DATE 'infinity'), ('-infinity'), ('0753-04-21 BC'), ('0001-12-31 BC'), ('12024-02-29')) v (d)
SELECT age(DATE '0014-08-19', DATE '0063-09-23 BC'), DATE '0001-01-01' - DATE '0001-01-01 BC', make_date(-753, 4, 21)::text
SELECT DATE '3000000-01-01' > TIMESTAMP '2024-01-01', DATE '3000000-01-01' < TIMESTAMP 'infinity'
SELECT to_timestamp('-Infinity'::float8)::text, to_timestamp(1e12)::text, extract(epoch FROM TIMESTAMP '294000-01-01')
!SELECT DATE 'infinity' - DATE '2024-01-01'
!SELECT TIMESTAMP '2024-01-01' - TIMESTAMP '-infinity'
!SELECT DATE '3000000-01-01'::timestamp
!SELECT TIMESTAMP '294276-12-31' + INTERVAL '1 day'
!SELECT DATE '4714-11-24 BC' - 1

-- And in columns, with and without an index
CREATE TABLE eras (d DATE PRIMARY KEY, ms TIMESTAMP(3), us TIMESTAMPTZ(6), t TIME, ds DATE[], span INTERVAL DAY TO MINUTE)
INSERT INTO eras VALUES
 ('infinity', 'infinity', 'infinity', '24:00', ARRAY[DATE 'infinity', DATE '0753-04-21 BC'], '1 2:03:04'),
 ('-infinity', '-infinity', '-infinity', '00:00', NULL, '5'),
 ('0753-04-21 BC', '0753-04-21 10:00:00.123 BC', '0753-04-21 10:00:00.123456+00 BC', '23:59:59.999999', NULL, NULL),
 ('2024-02-29', '2024-02-29 10:00', '2024-02-29 10:00:00.000001+00', NULL, NULL, INTERVAL '90 seconds'),
 ('12024-02-29', '12024-02-29 10:00:00.001', '12024-02-29 10:00:00.000001+00', NULL, NULL, NULL),
 ('5000000-01-01', '290000-01-01 10:00:01', '290000-01-01 10:00:00.001+00', NULL, NULL, NULL),
 ('2024-03-01', NULL, NULL, NULL, NULL, NULL)
SELECT d::text, ms::text, us::text, t::text, ds[1]::text, ds[2]::text, span FROM eras ORDER BY eras.d
SELECT min(d)::text, max(d)::text, min(ms)::text, max(ms)::text, min(us)::text, max(us)::text, max(t)::text FROM eras
SELECT d::text FROM eras WHERE ms > '2024-01-01' ORDER BY ms DESC
SELECT d::text FROM eras WHERE ms < 'infinity' AND us > '-infinity'
SELECT d::text FROM eras WHERE ms >= '290000-01-01 10:00:01' OR ms <= '0753-04-21 10:00:00.123 BC'
SELECT d::text FROM eras WHERE d IN ('infinity', '5000000-01-01', '0753-04-21 BC')
SELECT d::text FROM eras WHERE d = ms OR t = '24:00'
CREATE UNIQUE INDEX eras_ms ON eras (ms)
CREATE INDEX eras_us ON eras (us)
SELECT d::text FROM eras WHERE ms > '2024-01-01' ORDER BY ms DESC
SELECT d::text FROM eras WHERE d < '0001-01-01' ORDER BY eras.d
SELECT d::text FROM eras WHERE us IN ('-infinity', '290000-01-01 10:00:00.001+00', '0753-04-21 10:00:00.123456+00 BC')
SELECT a.d::text FROM eras a JOIN eras b ON a.ms = b.d
!INSERT INTO eras (d) VALUES ('infinity')
!INSERT INTO eras (d, ms) VALUES ('2000-01-01', 'infinity')
UPDATE eras SET us = ms, span = span + INTERVAL '90 seconds' WHERE NOT isfinite(d)
DELETE FROM eras WHERE d = '-infinity'
SELECT d::text, us::text, span FROM eras
?INSERT INTO eras (d, ms) VALUES ('2000-01-01', '290000-01-01 10:00:00.001')
