import { agreeOnShare } from './share.js';

agreeOnShare(1);
