-- The month comes first, unless DateStyle says otherwise
SELECT DATE '3/5/2024', DATE '03-05-24', DATE '5 Mar 24', DATE '240305', DATE '3.5.69', DATE '3.5.70'
!SELECT DATE '25/3/2024'
SET DateStyle = 'ISO, DMY'
SELECT DATE '3/5/2024', DATE '25.3.24', DATE 'Mar 5 24'
SET DateStyle = 'ISO, YMD'
SELECT DATE '03-05-24', DATE '24 Mar 5', DATE '05-Mar-2024'
RESET DateStyle

-- No other dialect's spellings
!SELECT DATE '2024-03/05'
!SELECT DATE '2024-03-05 nowhere'
!SELECT TIME '14:20 Europe/Paris'
!SELECT INTERVAL '1 quarter'
!SELECT INTERVAL 'p1d'
!SELECT INTERVAL 1 DAY
SELECT INTERVAL '2' week
SELECT date_part('m', TIMESTAMP '2024-03-05 14:20'), date_part('mm', TIMESTAMP '2024-03-05 14:20')
!SELECT date_trunc('yyyy', TIMESTAMP '2024-03-05 14:20')

-- Rounding, and doubles
SELECT TIMESTAMP '1999-06-01 00:00:00.5'::timestamp(0), TIMESTAMP '2001-06-01 00:00:00.5'::timestamp(0), TIME '23:59:59.9'::time(0)::text
SELECT date_part('epoch', INTERVAL '-7 mons 40 days -1 us')::text, date_part('second', TIME '00:00:01.118')::text
SELECT INTERVAL '-288 days 81894.193577 s' / 38, INTERVAL '140 days 29057.800798 s' * 0.37, TIME '01:30' * 2.5
SELECT avg(CASE n WHEN 1 THEN INTERVAL '-288 days 81894.193577 s' ELSE '0' END) FROM generate_series(1, 38) n
!SELECT INTERVAL '1 day' * 'NaN'::float8
SELECT generate_series(DATE '2024-03-05', DATE '2024-03-06', INTERVAL '1 day')::text
SELECT date_bin('7 days', DATE '2024-03-05', DATE '2024-01-01')::text

-- Layouts
SELECT to_timestamp('14:20', 'HH24:MI')::text, to_date('0000-00-00', 'YYYY-MM-DD')::text, to_date('2024 100 3', 'YYYY DDD MM')
SELECT to_char(DATE '2024-03-05', ''), to_char(DATE '2024-03-05', 'Yyyy Mm FM.'), to_char(TIME '14:20', 'YYYY-MM-DD HH24')
!SELECT to_timestamp('2024 14', 'YYYY HH')
!SELECT to_date('100', 'DDD')
SET TIME ZONE 'America/Sao_Paulo'
SELECT to_char(TIMESTAMPTZ '2024-03-05 14:20Z', 'TZ OF FMOF'), to_char(TIMESTAMPTZ '1900-01-01 00:00Z', 'TZ OF TZH:TZM')
SET TIME ZONE 'Asia/Riyadh'
SELECT to_char(TIMESTAMPTZ '2024-03-05 14:20Z', 'TZ')
SET TIME ZONE '-3.5'
SELECT to_char(TIMESTAMPTZ '2024-03-05 14:20Z', 'HH24:MI TZ')
SET TIME ZONE 'UTC+3'
SELECT to_char(TIMESTAMPTZ '2024-03-05 14:20Z', 'HH24:MI OF')
?SET TIME ZONE 'AAA5BBB'
!SET TIME ZONE 'Mars/Olympus'
RESET TIME ZONE
