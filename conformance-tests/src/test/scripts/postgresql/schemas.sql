CREATE TABLE public.shelf (id SERIAL PRIMARY KEY, code CHAR(3) UNIQUE, label VARCHAR(9), note TEXT, weight REAL CHECK (weight > 0),
  tags TEXT[], doc JSONB, raw JSON, price NUMERIC(6,2), seat INT GENERATED ALWAYS AS IDENTITY, next INT GENERATED ALWAYS AS (id + 1) STORED)
CREATE TABLE book (shelf INT REFERENCES public.shelf)
INSERT INTO public.shelf (code) VALUES ('a')
SELECT public.shelf.id, nextval('public.shelf_id_seq') FROM public.shelf
CREATE VIEW public.codes AS SELECT code FROM public.shelf
SELECT * FROM codes
CREATE SCHEMA IF NOT EXISTS public

SELECT table_name, table_type FROM information_schema.tables WHERE table_schema = 'public' ORDER BY table_name
SELECT column_name, data_type, udt_name, character_maximum_length, numeric_precision, numeric_scale, is_nullable, is_identity,
  identity_generation, is_generated FROM information_schema.columns WHERE table_schema = 'public' AND table_name = 'shelf'
CREATE VIEW totals AS SELECT count(*) FROM shelf
SELECT table_name, is_updatable FROM information_schema.views WHERE table_schema = 'public'
SELECT table_name, column_name, constraint_name FROM information_schema.constraint_column_usage WHERE table_schema = 'public'

-- A sequence goes with its owner
CREATE SEQUENCE book_number OWNED BY book.shelf
ALTER TABLE book RENAME shelf TO place
CREATE SEQUENCE spare OWNED BY public.book.place
ALTER SEQUENCE spare OWNED BY NONE
DROP TABLE book
CREATE SEQUENCE book_number
DROP SEQUENCE spare

-- DDL that needs no rows leaves the transaction's writes buffered
BEGIN
INSERT INTO shelf (code) VALUES ('b')
CREATE TABLE IF NOT EXISTS shelf (id INT)
ROLLBACK
SELECT count(*) FROM shelf

-- A definition's date is not read again under another DateStyle
CREATE TABLE due (day DATE DEFAULT '1/2/2020' CHECK (day < '1/3/2020'))
SET DateStyle = 'ISO, DMY'
INSERT INTO due DEFAULT VALUES RETURNING day
!INSERT INTO due VALUES ('2020-02-15')
SET DateStyle = 'ISO, MDY'

SET search_path = ''
!SELECT * FROM shelf
!CREATE TABLE nowhere (id INT)
SELECT * FROM public.codes
RESET search_path
