package org.rethinksql.applications.jpa;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.ManyToOne;

/** The root of a joined hierarchy, numbered by the dialect's default generator. */
@Entity
@Inheritance(strategy = InheritanceType.JOINED)
public class Payment {
    @Id
    @GeneratedValue
    public Long id;

    @ManyToOne(optional = false)
    public Customer customer;

    public int amount;
}
