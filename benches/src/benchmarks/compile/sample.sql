BEGIN SERIALIZABLE;
CREATE TABLE IF NOT EXISTS shop.orders (
    id BIGINT PRIMARY KEY,
    customer INTEGER NOT NULL REFERENCES customers (id) ON DELETE CASCADE,
    total DECIMAL(10, 2) DEFAULT 0 CHECK (total >= 0),
    placed TIMESTAMP WITH TIME ZONE
);
INSERT INTO shop.orders (id, total) VALUES (1, 9.5), (2, -3 * 4) ON CONFLICT DO NOTHING RETURNING id;
WITH recent AS (SELECT * FROM shop.orders WHERE placed > DATE '2020-01-01')
SELECT c.name, sum(total) OVER (PARTITION BY c.id ORDER BY placed ROWS 3 PRECEDING) AS running,
       CASE WHEN total BETWEEN 1 AND 10 THEN 'small' ELSE 'large' END
FROM recent LEFT OUTER JOIN customers c ON c.id = customer AND c.name NOT LIKE 'x%'
WHERE id IN (SELECT id FROM flagged) OR total IS NULL
ORDER BY 2 DESC NULLS LAST LIMIT 10;
UPDATE shop.orders SET total = CAST(total * 1.1 AS INTEGER) WHERE id = ?;
ALTER TABLE shop.orders ADD COLUMN note VARCHAR(80), RENAME TO sales;
GRANT SELECT, UPDATE (total) ON shop.sales TO clerk;
COMMIT;
