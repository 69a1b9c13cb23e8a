SET TIME ZONE 'asia/tokyo'
SHOW TIME ZONE
SELECT timestamptz '2024-06-01 12:00Z'::text, current_setting('timezone'), timestamptz '2024-06-01 12:00'
CREATE TABLE moments (id INT PRIMARY KEY, at TIMESTAMPTZ)
INSERT INTO moments VALUES (1, '2024-06-01 09:00')
SET timezone TO -7
INSERT INTO moments VALUES (2, '2024-06-01 09:00')
SET TIME ZONE INTERVAL '+05:30' HOUR TO MINUTE
INSERT INTO moments VALUES (3, '2024-06-01 09:00')
SET SESSION timezone = 'UTC+3'
SELECT id, at, at::text, at::date FROM moments
!SET TIME ZONE 'Mars/Olympus'
-- A rollback restores a variable, and SET LOCAL lasts until the end.
SET TIME ZONE 'UTC'
BEGIN
SET TIME ZONE 'Europe/Paris'
SAVEPOINT s
SET TIME ZONE 'Europe/Oslo'
ROLLBACK TO s
SHOW timezone
ROLLBACK
SHOW timezone
BEGIN
SET TIME ZONE 'Europe/Paris'
SET LOCAL TIME ZONE 'Europe/Oslo'
SHOW timezone
COMMIT
SHOW timezone
SET LOCAL TIME ZONE 'Europe/Rome'
SHOW timezone
-- Timeouts
SET statement_timeout = 90000
SHOW statement_timeout
SET statement_timeout TO '2min'
SHOW statement_timeout
SET lock_timeout = '1.5s'
SHOW lock_timeout
!SET statement_timeout = 'soon'
!SET statement_timeout = -1
SET statement_timeout = 50
!SELECT count(*) FROM generate_series(1, 100000) a, generate_series(1, 100000) b
RESET statement_timeout
SHOW statement_timeout
-- An application's own
SELECT current_setting('app.tenant', true)
!SELECT current_setting('app.tenant')
SET app.tenant = 'it''s'
SELECT current_setting('APP.tenant')
SELECT set_config('app.n', '7', false)
SELECT current_setting('app.n')::int + 1
RESET app.n
SELECT current_setting('app.n')
-- Others
SET DateStyle = 'ISO, DMY'
SHOW DateStyle
SELECT date '1/2/2021'
SET search_path TO nosuch, "$user", public
SHOW search_path
SELECT count(*) FROM moments
SET enable_seqscan = off
SET work_mem = '64MB'
SET client_encoding = 'UTF8'
SET extra_float_digits = 3
SHOW extra_float_digits
!SET nosuch = 1
!SHOW nosuch
!SET server_encoding = 'LATIN1'
?SET IntervalStyle = iso_8601
?SET bytea_output = escape
?SET extra_float_digits = 0
RESET ALL
SHOW lock_timeout
