<?xml version="1.0" encoding="UTF-8"?>
<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL" xmlns:flowable="http://flowable.org/bpmn"
             targetNamespace="urn:claims">
  <process id="claim" isExecutable="true">
    <startEvent id="start"/>
    <sequenceFlow sourceRef="start" targetRef="assess"/>
    <serviceTask id="assess" flowable:async="true" flowable:expression="${amount * 2}" flowable:resultVariable="doubled"/>
    <sequenceFlow sourceRef="assess" targetRef="review"/>
    <userTask id="review" flowable:candidateGroups="clerks"/>
    <sequenceFlow sourceRef="review" targetRef="wait"/>
    <intermediateCatchEvent id="wait">
      <timerEventDefinition><timeDuration>PT1S</timeDuration></timerEventDefinition>
    </intermediateCatchEvent>
    <sequenceFlow sourceRef="wait" targetRef="decide"/>
    <exclusiveGateway id="decide" default="otherwise"/>
    <sequenceFlow sourceRef="decide" targetRef="paid">
      <conditionExpression>${approved}</conditionExpression>
    </sequenceFlow>
    <sequenceFlow id="otherwise" sourceRef="decide" targetRef="refused"/>
    <endEvent id="paid"/>
    <endEvent id="refused"/>
  </process>
</definitions>
