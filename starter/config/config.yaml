# yaml-language-server: $schema=config.schema.json
title: A hill climber against NSGA-II and mocDE
authors: []
studies: [example]
introduction: introduction.tex
sections: [discussion.tex]
