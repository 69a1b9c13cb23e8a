package org.rethinksql.applications.jpa;

import jakarta.persistence.Entity;

/** Has rows in two tables. */
@Entity
public class CardPayment extends Payment {
    public String network;
}
